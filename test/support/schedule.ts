import { PolicyRunner } from '../../src/core/keyrings/policy/policy-runner.js';
import { ClockRepair } from '../../src/core/maintenance/clock-repair.js';
import { Jobs } from '../../src/platform/cluster/jobs.js';
import { KeyClock } from '../../src/platform/cluster/key-clock.js';
import { OlderKeys } from '../../src/service/older-keys.js';
import { DAY, nodeForTest, START } from './node.js';

export const days = (count) => count * 86_400;

/** A node whose schedule runs only when the test says so. */
export async function steppedNode(options?) {
  const node = await nodeForTest(options);
  await node.app.get(Jobs).stop();
  const sweep = async () => {
    await node.app.get(OlderKeys).complete();
    await node.app.get(PolicyRunner).sweep();
  };
  const runAt = async (day, offset = 0) => {
    node.clock.set(START + day * DAY + offset);
    await sweep();
  };
  return { ...node, sweep, runAt };
}

export const scheduled = async (api) =>
  (await api.get('/v1/audit?caller=(schedule)')).items.map(
    ({ action, details }) => `${action} ${details.version}`,
  );

/** A node that shares its clock with Postgres, as on the embedded database. The test moves that clock. */
export async function machine(earlier?) {
  const time = earlier?.time ?? { now: Date.now() };
  class MovedClock extends KeyClock {
    async fetch(sql) {
      return { ...(await super.fetch(sql)), reading: time.now };
    }
    now() {
      return this.latest.now;
    }
    /** After the first reading, only the test takes one. */
    async tick(sql) {
      if (!this.last || sql.byTest) await super.tick(sql);
    }
  }
  const node = await steppedNode({
    database: earlier?.database,
    clock: { now: () => time.now },
    keyClock: MovedClock,
  });
  const step = async (ms) => {
    time.now += ms;
    await node.app.get(KeyClock).tick({ query: node.sql, byTest: true });
    await node.app.get(ClockRepair).round();
    await node.sweep();
  };
  /** Time passes as it should. The record is moved as the readings in between would have moved it. */
  const run = async (ms) => {
    for (const part of [ms / 2, ms / 2]) {
      await node.sql('UPDATE clock SET seen_at = seen_at + $1', [part]);
      await step(part);
    }
  };
  return { ...node, time, jump: step, run, now: () => node.app.get(KeyClock).now() };
}
