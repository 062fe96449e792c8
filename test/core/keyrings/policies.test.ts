import { expect, test } from 'vitest';
import { DAY, HOUR, nodeForTest, START, stillClock } from '../../support/node.js';
import {
  addApplication,
  addComponent,
  addPortal,
  codesOf,
  concernsOf,
  HELLO,
  importXml,
  securityXml,
} from '../../support/owners.js';
import { days, scheduled, steppedNode } from '../../support/schedule.js';

const dayIso = (day) => new Date(START + day * DAY).toISOString();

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

test('the wait before destruction counts from when the disabling was recorded', async () => {
  const { api, runAt } = await steppedNode();
  const { path, states } = await addApplication(api);
  await api.put(`${path}/rotation-policy`, { graceSeconds: days(30), destroyAfterSeconds: days(30) });
  await api.post(`${path}/rotate`);
  await runAt(365);
  await runAt(395, -1);
  expect(await states()).toEqual(['disabled', 'primary']);
  await runAt(395);
  expect(await states()).toEqual(['destroyed', 'primary']);
});

test("a policy never promotes a generated key over OXOMI's, and goes on with an imported one", async () => {
  const { api, runAt } = await steppedNode();
  const { path, label, states } = await addPortal(api, { secret: 'the secret from OXOMI' });
  await api.put(`${path}/rotation-policy`, { stageEverySeconds: 60, promoteAfterSeconds: 10 });
  for (const day of [1, 2]) await runAt(day);
  expect(await states()).toEqual(['primary', 'staged']);
  expect((await api.get(path)).nextStep).toMatchObject({
    step: 'promote',
    version: 2,
    blockedBy: 'needs_import',
  });
  expect(await concernsOf(api)).toMatchObject([
    {
      code: 'policy_blocked',
      target: label,
      remedy: expect.stringContaining(`key add ${label} --secret-stdin`),
    },
  ]);

  await api.post(`${path}/keys`, { secret: 'the next secret from OXOMI' });
  await api.post(`${path}/keys/2/disable`);
  expect(await concernsOf(api)).toEqual([]);
  await runAt(2, 10_000);
  expect(await states()).toEqual(['retiring', 'disabled', 'primary']);
});

test('a portal whose secrets are all generated rotates by policy, and a person who promotes one over an import is warned', async () => {
  const { api, runAt } = await steppedNode();
  const [own, issued] = [await addPortal(api), await addPortal(api, { secret: 'the secret from OXOMI' })];
  await api.put(`${own.path}/rotation-policy`, { stageEverySeconds: days(5), promoteAfterSeconds: 10 });
  for (const day of [5, 6]) await runAt(day);
  expect(await own.states()).toEqual(['retiring', 'primary']);
  await api.post(`${issued.path}/keys`);
  expect(codesOf(await api.post(`${issued.path}/keys/2/promote`))).toEqual(['secret_not_shared']);
});

test.each([
  [
    ['A', 'legacy'],
    ['primary', 'staged'],
  ],
  [
    ['next', 'A', 'legacy'],
    ['destroyed', 'primary', 'staged'],
  ],
  [
    ['next', 'legacy'],
    ['destroyed', 'primary', 'staged'],
  ],
])("of a file's keys %j, a policy promotes none but the first", async (secrets, expected) => {
  const { api, runAt } = await steppedNode();
  const { path, states } = await addApplication(api, { secret: 'A' });
  await api.put(`${path}/rotation-policy`, {
    promoteAfterSeconds: 10,
    graceSeconds: 10,
    destroyAfterSeconds: 10,
  });
  await runAt(1);
  await importXml(api, path, securityXml(...secrets));
  for (const day of [2, 3, 4, 5]) await runAt(day);
  expect(await states()).toEqual(expected);
  expect(await concernsOf(api)).toMatchObject([
    { code: 'awaiting_promotion', detail: expect.stringContaining('may be an old secret') },
  ]);
});

test('a file that lacks keys which still verify says so, with what to do', async () => {
  const { api } = await steppedNode();
  const { path, label } = await addApplication(api, { secret: 'the old secret of this one' });
  await api.post(`${path}/rotate`, { secret: 'the new secret of this one' });
  const warningsFor = async (secret) => (await importXml(api, path, securityXml(secret))).warnings;
  expect(await warningsFor('the new secret of this one')).toEqual([
    { code: 'keys_not_in_file', detail: expect.stringContaining(`keyloft key disable ${label} 1`) },
  ]);
  expect((await warningsFor('the old secret of this one'))[0].detail).toContain('Key 2 is the primary');
  await api.post(`${path}/keys/1/disable`);
  expect(await warningsFor('the new secret of this one')).toBeUndefined();
});

test('the latest file decides whether a policy promotes an imported key', async () => {
  const { api, runAt } = await steppedNode();
  const { path, states } = await addApplication(api, { secret: 'A' });
  await api.put(`${path}/rotation-policy`, { promoteAfterSeconds: days(1) });
  await runAt(0, 1000);
  for (const order of ['BA', 'AB']) await importXml(api, path, securityXml(...order));
  await runAt(2);
  expect(await states()).toEqual(['primary', 'staged']);
  await importXml(api, path, securityXml(...'BA'));
  await runAt(3);
  expect(await states()).toEqual(['retiring', 'primary']);
});

test('a policy promotes no key that version 0.1.0 imported into an application', async () => {
  const { api, sql, runAt } = await steppedNode();
  const { path, states } = await addApplication(api, { secret: 'A' });
  await api.put(`${path}/rotation-policy`, { promoteAfterSeconds: days(1) });
  await runAt(0, 1000);
  await importXml(api, path, securityXml('A', 'legacy'));
  await sql('UPDATE keys SET origin = NULL, held_back = NULL');
  await runAt(2);
  expect(await states()).toEqual(['primary', 'staged']);
});
