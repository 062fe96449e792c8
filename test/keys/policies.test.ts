import { expect, test } from 'vitest';
import { Jobs } from '../../src/cluster/jobs.js';
import { PolicyRunner } from '../../src/keyrings/policy/policy-runner.js';
import { DAY, HOUR, nodeForTest, START, stillClock } from '../support/node.js';
import { addApplication, addComponent, addPortal, codesOf, HELLO } from '../support/owners.js';

const days = (count) => count * 86_400;
const dayIso = (day) => new Date(START + day * DAY).toISOString();

/** A node whose schedule runs only when the test says so. */
async function steppedNode(options?) {
  const node = await nodeForTest(options);
  await node.app.get(Jobs).stop();
  const sweep = () => node.app.get(PolicyRunner).sweep();
  const runAt = async (day, offset = 0) => {
    node.clock.set(START + day * DAY + offset);
    await sweep();
  };
  return { ...node, sweep, runAt };
}

const scheduled = async (api) =>
  (await api.get('/v1/audit?caller=(schedule)')).items.map(
    ({ action, details }) => `${action} ${details.version}`,
  );

test('each step is announced, and taken at its time and not before', async () => {
  const { api, runAt } = await steppedNode();
  const { path, states } = await addApplication(api);
  await api.put(`${path}/rotation-policy`, {
    stageEverySeconds: days(30),
    promoteAfterSeconds: days(2),
    graceSeconds: days(7),
    destroyAfterSeconds: days(10),
  });
  for (const [day, step, expected] of [
    [30, 'stage', ['primary', 'staged']],
    [32, 'promote', ['retiring', 'primary']],
    [39, 'disable', ['disabled', 'primary']],
    [49, 'destroy', ['destroyed', 'primary']],
    [60, 'stage', ['destroyed', 'primary', 'staged']],
  ]) {
    await runAt(day, -1);
    expect((await api.get(path)).nextStep).toMatchObject({ step, at: dayIso(day), blockedBy: null });
    await runAt(day);
    expect(await states()).toEqual(expected);
  }
  expect(await scheduled(api)).toEqual([
    'key.add 2',
    'key.promote 2',
    'key.disable 1',
    'key.destroy 1',
    'key.add 3',
  ]);
});

test("promotion waits for a person by default, and then gets the policy's grace", async () => {
  const { api, runAt } = await steppedNode();
  const { path, states } = await addComponent(api);
  expect(
    codesOf(await api.put(`${path}/rotation-policy`, { stageEverySeconds: days(1), graceSeconds: days(3) })),
  ).toEqual(['saved_tokens']);
  for (const day of [1, 2, 50]) await runAt(day);
  expect(await states()).toEqual(['primary', 'staged']);
  expect((await api.get(path)).nextStep).toMatchObject({
    step: 'promote',
    version: 2,
    at: null,
    blockedBy: 'awaiting_promotion',
  });

  // A rotation by hand passes the waiting key by, and still no second one is staged.
  await api.post(`${path}/rotate`);
  expect((await api.get(`${path}/keys`)).items[0].retireAt).toBe(dayIso(53));
  await runAt(52);
  expect(await states()).toEqual(['retiring', 'staged', 'primary']);
});

test('a policy promotes a key that a person staged, but never one that a person passed by', async () => {
  const { api, runAt } = await steppedNode();
  const { path, states } = await addApplication(api);
  await api.put(`${path}/rotation-policy`, { promoteAfterSeconds: days(1) });
  await runAt(1);
  await api.post(`${path}/keys`);
  await api.post(`${path}/rotate`);
  await runAt(3);
  await api.post(`${path}/keys/1/promote`);
  await runAt(5);
  expect(await states()).toEqual(['primary', 'staged', 'retiring']);
  await api.post(`${path}/keys`);
  await runAt(6);
  expect(await states()).toEqual(['retiring', 'staged', 'retiring', 'primary']);
});

test('a retiring key is disabled only once it has been idle for long enough', async () => {
  const { api, runAt } = await steppedNode();
  const application = await addApplication(api);
  const old = { ...HELLO, token: (await application.sign(HELLO)).token };
  await api.put(`${application.path}/rotation-policy`, { retireAfterIdleSeconds: days(5) });
  await runAt(20);
  await api.post(`${application.path}/rotate`);
  await runAt(24);
  expect(await application.fate(old)).toBe('valid');
  await runAt(28);
  expect((await api.get(`${application.path}/rotation-policy`)).nextStep).toMatchObject({
    step: 'disable',
    at: dayIso(29),
    detail: expect.stringContaining('admin'),
  });
  await runAt(29);
  expect(await application.fate(old)).toBe('key_disabled');
});

test('a key is not taken for idle while another node may hold unwritten uses of it', async () => {
  const one = await steppedNode();
  const other = await steppedNode({ database: one.database, clock: one.clock });
  const { path, states } = await addPortal(one.api);
  await one.api.put(`${path}/rotation-policy`, { retireAfterIdleSeconds: days(1) });
  await one.api.post(`${path}/rotate`);
  await other.sql(`UPDATE usage_writers SET complete_until = now() - interval '1 hour'`);
  await one.runAt(1, HOUR / 2);
  expect(await states()).toEqual(['retiring', 'primary']);
  await one.runAt(1, 2 * HOUR);
  expect(await states()).toEqual(['disabled', 'primary']);
});

test('after long downtime, three nodes together rotate once', async () => {
  const clock = stillClock();
  const first = await steppedNode({ clock });
  const nodes = [
    first,
    await steppedNode({ database: first.database, clock }),
    await steppedNode({ database: first.database, clock }),
  ];
  const { path, states } = await addApplication(first.api);
  await first.api.put(`${path}/rotation-policy`, {
    stageEverySeconds: days(1),
    promoteAfterSeconds: 0,
    graceSeconds: 0,
    destroyAfterSeconds: 0,
  });
  clock.advance(100 * DAY);
  for (let round = 0; round < 4; round++) await Promise.all(nodes.map(({ sweep }) => sweep()));
  expect(await states()).toEqual(['destroyed', 'primary']);
  expect(await scheduled(first.api)).toEqual([
    'key.add 2',
    'key.promote 2',
    'key.disable 1',
    'key.destroy 1',
  ]);
});

test('a full keyring says that it blocks the policy', async () => {
  const { api, runAt } = await steppedNode();
  const { path, states } = await addApplication(api);
  for (let count = 1; count < 32; count++) await api.post(`${path}/rotate`);
  await api.put(`${path}/rotation-policy`, { stageEverySeconds: 1 });
  await runAt(1);
  expect([(await states()).length, (await api.get(path)).nextStep.blockedBy]).toEqual([32, 'too_many_keys']);
});

test('the schedule runs by itself, and one failing keyring stops no other', async () => {
  const { api, clock, sql, logs } = await nodeForTest();
  const [failing, sound] = [await addApplication(api), await addApplication(api)];
  await sql('ALTER TABLE keys ADD CHECK (owner_id <> 1) NOT VALID');
  await api.put(`${failing.path}/rotation-policy`, { stageEverySeconds: 1 });
  await api.put(`${sound.path}/rotation-policy`, { stageEverySeconds: 2 });
  clock.advance(DAY);
  await expect.poll(sound.states).toEqual(['primary', 'staged']);
  expect(logs.join()).toContain('A rotation policy failed');
});
