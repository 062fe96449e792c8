import { expect, test } from 'vitest';
import { HOUR, nodeForTest, START } from '../../support/node.js';
import { addCaller, addComponent, addIssuer, addPortal, SITE } from '../../support/owners.js';

const iso = (time) => new Date(time).toISOString();

/** A node whose chain has eight entries. */
async function nodeWithChain() {
  const node = await nodeForTest();
  const { path } = await addPortal(node.api);
  for (let count = 0; count < 5; count++) await node.api.post(`${path}/keys`);
  const state = await node.api.get('/v1/audit/verify');
  expect(state).toEqual({ valid: true, entries: 8, head: expect.stringMatching(/^8:/) });
  return { ...node, path, head: state.head };
}

test('each change and reveal says who, what, when and on what, and can be filtered', async () => {
  const { api, clock } = await nodeForTest();
  const alice = await addCaller(api, ['manage', 'reveal'], '*', { name: 'alice' });
  const { path, label } = await addComponent(alice.api);
  await addPortal(api);
  clock.advance(HOUR);
  await api.post(`${path}/rotate`);
  await alice.api.post(`${path}/keys/1/reveal`);
  await api.delete(`${path}/instances/${SITE}`);
  clock.advance(HOUR);
  await api.delete(path);

  const actions = async (query) =>
    (await api.get(`/v1/audit?target=${label}&${query}`)).items.map(({ action }) => action);
  const all = [
    'owner.register',
    'key.add',
    'instance.provision',
    'key.add',
    'key.promote',
    'key.reveal',
    'instance.revoke',
    'owner.delete',
  ];
  expect(await actions('')).toEqual(all);
  expect(await actions(`from=${iso(START + HOUR)}&to=${iso(START + 2 * HOUR)}`)).toEqual(all.slice(3, 7));
  const { next } = await api.get(`/v1/audit?target=${label}&order=desc&limit=6`);
  expect(await actions(`order=desc&after=${next}`)).toEqual(['key.add', 'owner.register']);
  expect((await api.get(`/v1/audit?caller=alice&from=${iso(START + 1)}`)).items).toEqual([
    {
      seq: expect.any(Number),
      at: iso(START + HOUR),
      caller: 'alice',
      action: 'key.reveal',
      target: label,
      outcome: 'done',
      peer: '127.0.0.1',
      details: { version: 1 },
    },
  ]);
});

test('a change whose entry cannot be written is not made, and a reveal shows nothing', async () => {
  const { api, sql, path } = await nodeWithChain();
  await sql('ALTER TABLE audit ADD CHECK (seq < 0) NOT VALID');
  expect(await api.outcome('POST', `${path}/keys/2/promote`)).toBe('500 internal_error');
  expect(await api.outcome('POST', `${path}/keys/2/reveal`)).toBe('500 internal_error');
  expect((await api.get(path)).primaryVersion).toBe(1);
});

test('refused changes are logged, but a caller cannot flood the chain', async () => {
  const { api, clock, path } = await nodeWithChain();
  const [noisy, quiet] = [await addCaller(api, ['verify']), await addCaller(api, ['manage'])];
  for (let count = 0; count < 100; count++) await noisy.api.call('POST', `${path}/rotate`);
  await api.as('unknown').call('POST', `${path}/rotate`);
  await quiet.api.call('POST', `${path}/keys/1/disable`);
  clock.advance(60_000);
  await noisy.api.call('POST', `${path}/keys/1/reveal`);

  const { items } = await api.get('/v1/audit?after=10');
  const target = path.slice('/v1/'.length);
  expect(items).toMatchObject([
    ...Array(20).fill({ caller: noisy.name, action: 'key.rotate', target, outcome: 'forbidden' }),
    { caller: quiet.name, action: 'key.disable', target, outcome: 'invalid_state' },
    { caller: noisy.name, action: 'key.reveal', outcome: 'forbidden', details: { skippedBefore: 80 } },
  ]);
  expect((await api.get('/v1/audit/verify')).valid).toBe(true);
});

test.each([
  ...[
    "caller = 'other'",
    "action = 'x'",
    "target = 'x'",
    "outcome = 'x'",
    `details = '{}'`,
    "at = at + interval '1 ms'",
    "hash = ''",
  ].map((edit) => [`UPDATE audit SET ${edit} WHERE seq = 5`, 5, 'altered']),
  ['DELETE FROM audit WHERE seq = 5', 5, 'missing'],
  ['DELETE FROM audit WHERE seq = 1', 1, 'missing'],
  ['DELETE FROM audit WHERE seq = 7; UPDATE audit SET seq = 7 WHERE seq = 8', 7, 'altered'],
  [
    'UPDATE audit SET seq = 99 WHERE seq = 5; UPDATE audit SET seq = 5 WHERE seq = 6; UPDATE audit SET seq = 6 WHERE seq = 99',
    5,
    'altered',
  ],
  [
    'INSERT INTO audit SELECT 9, at, caller, action, target, outcome, details, hash FROM audit WHERE seq = 8',
    9,
    'altered',
  ],
  [
    'INSERT INTO audit SELECT -1, at, caller, action, target, outcome, details, hash FROM audit WHERE seq = 8',
    1,
    'altered',
  ],
])('%s is detected', async (statement, brokenAt, reason) => {
  const { api, sql } = await nodeWithChain();
  await sql(statement);
  expect(await api.get('/v1/audit/verify')).toMatchObject({ valid: false, brokenAt, reason });
});

test('a cut tail is detected given an earlier head, also once the chain has grown again', async () => {
  const { api, sql, path, head } = await nodeWithChain();
  const check = () => api.get(`/v1/audit/verify?head=${head}`);
  await api.post(`${path}/keys`);
  expect((await check()).valid).toBe(true);
  await sql('DELETE FROM audit WHERE seq > 6');
  expect(await check()).toMatchObject({ valid: false, reason: 'tail_cut' });
  for (let count = 0; count < 3; count++) await api.post(`${path}/keys`);
  expect(await check()).toMatchObject({ valid: false, reason: 'tail_cut' });
});

test('a genuine entry holds only after the very entry that it followed', async () => {
  const { api, sql, path } = await nodeWithChain();
  await sql('CREATE TABLE cut AS SELECT * FROM audit WHERE seq = 8; DELETE FROM audit WHERE seq > 6');
  await api.post(`${path}/keys`);
  await sql('INSERT INTO audit SELECT * FROM cut');
  expect(await api.get('/v1/audit/verify')).toMatchObject({ valid: false, brokenAt: 8, reason: 'altered' });
});

test('a tail that was cut back past a root key rotation does not heal as the chain grows', async () => {
  const { api, sql, path } = await nodeWithChain();
  await api.post('/v1/root-key/rotate');
  await sql('DELETE FROM audit WHERE seq > 6');
  for (let count = 0; count < 4; count++) await api.post(`${path}/keys`);
  expect(await api.get('/v1/audit/verify')).toMatchObject({ valid: false, brokenAt: 7, reason: 'missing' });
});

test('a long chain is checked to its last entry', async () => {
  const { api, sql } = await nodeForTest();
  await Promise.all(Array.from({ length: 170 }, () => addComponent(api)));
  const [{ last }] = await sql('SELECT max(seq)::int AS last FROM audit');
  // The check reads 500 entries at a time.
  expect(last).toBeGreaterThan(500);
  expect(await api.get('/v1/audit/verify')).toMatchObject({ valid: true, entries: last });
  await sql(`UPDATE audit SET caller = 'other' WHERE seq = $1`, [last]);
  expect(await api.get('/v1/audit/verify')).toMatchObject({ valid: false, brokenAt: last });
});

test("an entry has the peer's address, and a setting's old and new value without a URL's query", async () => {
  const { api } = await nodeForTest();
  const { path } = await addPortal(api);
  const { name } = await addCaller(api, ['read']);
  await api.patch(path, { baseUrl: 'https://example.com/a?token=theirs', toleranceDays: 2, filters: false });
  await api.put(`${path}/rotation-policy`, { graceSeconds: 60 });
  await api.patch(`/v1/callers/${name}`, { ratePerSecond: 5 });
  const entries = (await api.get('/v1/audit')).items.slice(-3);
  expect(entries.map(({ peer, details }) => [peer, details.changed])).toEqual([
    [
      '127.0.0.1',
      {
        baseUrl: { from: 'https://oxomi.com', to: 'https://example.com/a?…' },
        toleranceDays: { from: 1, to: 2 },
      },
    ],
    ['127.0.0.1', { graceSeconds: { from: null, to: 60 } }],
    ['127.0.0.1', { ratePerSecond: { from: null, to: 5 } }],
  ]);
  expect((await api.get('/v1/audit/verify')).valid).toBe(true);
});

test('a URL in a list keeps its query and its login out of the chain too', async () => {
  const { api } = await nodeForTest();
  const { path, label } = await addIssuer(api);
  await api.patch(path, { audiences: ['https://me:hush@a.example/b?hush'] });
  const { items } = await api.get(`/v1/audit?target=${label}`);
  expect(JSON.stringify(items)).toContain('["https://…@a.example/b?…"]');
});
