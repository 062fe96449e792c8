// A thousand programs that wait for one owner's next key.
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { Agent, request } from 'node:http';
import { json } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { ADMIN_KEY, connect, populate, traffic } from './fixtures.js';
import { rateRow, row } from './report.js';
import { alternate, call, loadOf, median } from './rig.js';

const COUNT = 1000;
const OWNER = 'components/owner-1';
const WAIT_SECONDS = 25;

/** Each program calls in a loop until `stop`. `until` resolves with the time at which the last of them passed a test. */
function programs({ url }, apiKey) {
  const all = Array.from({ length: COUNT }, (_, n) => ({
    process: randomUUID(),
    word: { owner: OWNER, holder: `holder-${n}` },
    keys: [],
  }));
  let running, agent, loops;
  async function loop(own, index) {
    // Programs that started at different times call at different times.
    for (let waitSeconds = 1 + (index % WAIT_SECONDS); running; waitSeconds = WAIT_SECONDS) {
      const headers = { authorization: `Bearer ${apiKey}`, 'content-type': 'application/json' };
      const body = JSON.stringify({ process: own.process, waitSeconds, owners: [own.word] });
      const [response] = await once(
        request(`${url}/v1/sync`, { method: 'POST', headers, agent }).end(body),
        'response',
      );
      const answer = await json(response);
      if (response.statusCode !== 200) throw new Error(answer.detail);
      for (const { revision, keys } of answer.owners) {
        Object.assign(own, { keys, at: performance.now() });
        Object.assign(own.word, { revision, has: keys.map(({ id }) => id) });
      }
    }
  }
  return {
    async start() {
      [running, agent] = [true, new Agent({ keepAlive: true, maxFreeSockets: COUNT })];
      loops = all.map(async (own, index) => {
        await sleep(index);
        await loop(own, index).catch((error) => running && Promise.reject(error));
      });
      await sleep(4000);
    },
    async stop() {
      running = false;
      agent.destroy();
      await Promise.all(loops);
      await sleep(1000);
    },
    async until(test) {
      for (const end = performance.now() + 30_000; !all.every(({ keys }) => keys.some(test)); await sleep(10))
        if (performance.now() > end) throw new Error('A holder did not get its key.');
      return Math.max(...all.map(({ at }) => at));
    },
  };
}

export async function holders({ postgresUrl, folder, ...timing }) {
  const { server, apiKey, env } = await populate(postgresUrl, { components: 100 });
  const grants = [{ actions: ['hold'], on: OWNER }];
  const crowd = programs(
    server,
    (await call(server, ADMIN_KEY, 'POST', '/v1/callers', { name: 'agent', grants })).apiKey,
  );
  await crowd.start();
  const times = { delivery: [], rotation: [] };
  for (let round = 0; round < timing.rounds; round++) {
    const started = performance.now();
    const { version } = await call(server, ADMIN_KEY, 'POST', `/v1/${OWNER}/rotate`, { graceSeconds: 0 });
    const staged = await crowd.until((key) => key.version === version);
    times.delivery.push(staged - started);
    times.rotation.push(
      (await crowd.until((key) => key.version === version && key.state === 'primary')) - started,
    );
    await sleep(4000);
  }
  const worst = (name) => `worst ${Math.max(...times[name]).toFixed(0)}`;
  row('1,000 holders: ms until all have a new key', median(times.delivery), worst('delivery'));
  row('1,000 holders: ms until it signs, and all know', median(times.rotation), worst('rotation'));
  await crowd.stop();

  const sql = await connect(env.KEYLOFT_DATABASE_URL);
  const nextId = async () =>
    Number((await sql.query('SELECT pg_snapshot_xmax(pg_current_snapshot())::text AS id')).rows[0].id);
  const writes = async () => {
    const before = await nextId();
    await sleep(10_000);
    return ((await nextId()) - before) / 10;
  };
  const idle = await writes();
  await crowd.start();
  row('1,000 waiting holders: writes a second', await writes(), `${idle.toFixed(1)} without them`);
  await crowd.stop();
  await sql.end();

  const verify = loadOf(folder, apiKey, traffic('components', 'verify'));
  const waiting = async (seconds) => {
    await crowd.start();
    return verify(server, seconds).finally(() => crowd.stop());
  };
  rateRow(
    'verify with 1,000 waiting, over none',
    await alternate({ waiting, none: (s) => verify(server, s) }, timing),
    'waiting',
    'none',
  );
}
