import { PolicyRunner } from '../../src/core/keyrings/policy/policy-runner.js';
import { Jobs } from '../../src/platform/cluster/jobs.js';
import { DAY, nodeForTest, START } from './node.js';

export const days = (count) => count * 86_400;

/** A node whose schedule runs only when the test says so. */
export async function steppedNode(options?) {
  const node = await nodeForTest(options);
  await node.app.get(Jobs).stop();
  const sweep = () => node.app.get(PolicyRunner).sweep();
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
