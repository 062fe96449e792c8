import { afterAll, beforeAll, onTestFinished } from 'vitest';
import { KeyClock } from '../../src/platform/cluster/key-clock.js';
import { Log } from '../../src/platform/config/log.js';
import { readSettings } from '../../src/platform/config/settings.js';
import { startService } from '../../src/service/start.js';
import { ADMIN_KEY, apiAt, contractCheck, ROOT_KEY } from './api.js';
import { createDatabase, query } from './database.js';

export const SECOND = 1000;
export const HOUR = 3600 * SECOND;
export const DAY = 24 * HOUR;

/** 10:00 UTC on day 20807 */
export const START = 20807 * DAY + 10 * HOUR;

export function stillClock(time = START) {
  return { now: () => time, set: (to) => void (time = to), advance: (ms) => void (time += ms) };
}

/** Postgres's clock as the test moves it, with no gap however far that is. */
class SteadyKeyClock extends KeyClock {
  constructor(clock, log) {
    super(clock, log);
    this.now = () => clock.now();
    this.read = async () => ({ ...this.time, horizon: clock.now() });
    this.tick = async () => undefined;
  }
}

let check;

/**
 * A node in this process, with real HTTP and Postgres and a clock that the test moves. That clock stands for
 * Postgres's too, unless `keyClock` is another class.
 */
async function startNode({
  database = undefined,
  clock = stillClock(),
  keyClock = SteadyKeyClock,
  env = {},
} = {}) {
  database ??= await createDatabase();
  const settings = await readSettings({
    KEYLOFT_PORT: '0',
    KEYLOFT_DATABASE_URL: database,
    KEYLOFT_ROOT_KEY: ROOT_KEY,
    KEYLOFT_ADMIN_KEY: ADMIN_KEY,
    ...env,
  });
  const logs = [];
  const log = new Log('info', { write: (line) => logs.push(line) });
  const service = await startService(settings, log, clock, new keyClock(clock, log));
  check ??= contractCheck(await apiAt(service.url).get('/openapi.json'));
  return {
    ...service,
    api: apiAt(service.url, ADMIN_KEY, check),
    database,
    clock,
    logs,
    sql: (text, parameters?) => query(database, text, parameters),
  };
}

export async function nodeForTest(options?) {
  const node = await startNode(options);
  onTestFinished(() => node.stop());
  return node;
}

/** One node for a whole file. The object is filled in before the first test. */
export function nodeForFile(options?) {
  const node = {};
  beforeAll(async () => void Object.assign(node, await startNode(options)));
  afterAll(() => node.stop?.());
  return node;
}
