import pg from 'pg';
import { expect, test } from 'vitest';
import { LOCKS } from '../../../src/platform/database/sql.js';
import { ADMIN_KEY } from '../../support/api.js';
import { dump } from '../../support/database.js';
import { HOUR, nodeForFile, nodeForTest } from '../../support/node.js';
import {
  addApplication,
  addCaller,
  addComponent,
  codesOf,
  freshName,
  importXml,
  securityXml,
} from '../../support/owners.js';
import { steppedNode } from '../../support/schedule.js';

const node = nodeForFile();
const works = (...callers) =>
  Promise.all(
    callers.map(async ({ apiKey }) => (await node.api.as(apiKey).outcome('GET', '/v1/whoami')) === '200'),
  );
const rotate = ({ name }, graceSeconds = 86_400) =>
  node.api.post(`/v1/callers/${name}/rotate`, { graceSeconds });

test('an API key that nobody has used never pushes out one that is in its grace', async () => {
  const deployed = await addCaller(node.api, ['read']);
  const [lost, lostAgain, received] = [
    await rotate(deployed),
    await rotate(deployed),
    await rotate(deployed),
  ];
  expect(codesOf(received)).toEqual(['unused_api_key_replaced']);
  expect(await works(deployed, lost, lostAgain, received)).toEqual([true, false, false, true]);

  const next = await rotate(deployed);
  expect(codesOf(next)).toEqual(['old_api_key_ended']);
  expect(await works(deployed, received)).toEqual([false, true]);
  await rotate(deployed, 0);
  expect(await works(received, next)).toEqual([false, false]);
});

test('a first use on another node counts, and each API key has its own last use', async () => {
  const other = await nodeForTest({ database: node.database, clock: node.clock });
  const first = await addCaller(node.api, ['read']);
  const second = await rotate(first);
  await works(first);
  const oldUse = new Date(node.clock.now()).toISOString();
  node.clock.advance(HOUR);
  await other.api.as(second.apiKey).get('/v1/whoami');
  await expect
    .poll(() => node.api.get(`/v1/callers/${first.name}`))
    .toMatchObject({
      previousKeyLastUsedAt: oldUse,
      keyLastUsedAt: new Date(node.clock.now()).toISOString(),
    });
  await rotate(first);
  expect(await works(second)).toEqual([true]);
});

test('if version 0.1.0 issued the newest API key, no rotation guesses which key is deployed', async () => {
  const first = await addCaller(node.api, ['read']);
  const second = await rotate(first);
  await node.sql('UPDATE callers SET watched_key_hash = NULL WHERE name = $1', [first.name]);
  await expect(rotate(first)).rejects.toThrow(/409.*key_in_use/);
  expect(await works(first, second)).toEqual([true, true]);
  await rotate(first);
  expect(await works(first, second)).toEqual([false, true]);
});

/** Sends `first` and then `second`, both admitted while the change lock is held, so that they commit in that order. */
async function inOrder(first, second) {
  const holder = new pg.Client({ connectionString: node.database });
  await holder.connect();
  await holder.query(`SELECT pg_advisory_lock(${LOCKS.change})`);
  const waiting = async () =>
    (
      await holder.query(
        `SELECT FROM pg_locks WHERE locktype = 'advisory' AND NOT granted AND database = (SELECT oid FROM pg_database WHERE datname = current_database())`,
      )
    ).rowCount;
  const answers = [];
  for (const send of [first, second]) {
    answers.push(send());
    await expect.poll(waiting).toBeGreaterThanOrEqual(answers.length);
  }
  await holder.end();
  return Promise.all(answers);
}

const ownScope = { grants: [{ actions: ['manage'], on: 'applications/other' }] };

test.each([
  ['deletion', ['DELETE', ''], ['POST', '/v1/callers', { name: 'heir', grants: [] }], '401 unauthorized'],
  ['deletion', ['DELETE', ''], ['GET', '/v1/backup'], '401 unauthorized'],
  [
    'new API key',
    ['POST', '/rotate'],
    ['POST', '/v1/callers', { name: 'heir', grants: [] }],
    '401 unauthorized',
  ],
  [
    'expiry',
    ['PATCH', '', { expiresAt: '2020-01-01T00:00:00Z' }],
    ['POST', '/v1/root-key/rotate'],
    '401 unauthorized',
  ],
  [
    'loss of a grant',
    ['PATCH', '', ownScope],
    ['POST', '/v1/callers', { name: 'heir', grants: [] }],
    '403 forbidden',
  ],
  [
    'loss of a grant',
    ['PATCH', '', ownScope],
    ['POST', '/v1/applications', { name: 'heir' }],
    '403 forbidden',
  ],
])(
  "after a caller's %s, its change that was already waiting is refused (%#)",
  async (_name, [method, tail, body], own, expected) => {
    const [one, other] = [
      await steppedNode({ database: node.database, clock: node.clock }),
      await steppedNode({ database: node.database, clock: node.clock }),
    ];
    const { name, apiKey } = await addCaller(node.api, ['admin']);
    const [, outcome] = await inOrder(
      () => one.api.call(method, `/v1/callers/${name}${tail}`, body),
      () => other.api.as(apiKey).outcome(...own),
    );
    expect(outcome).toBe(expected);
  },
);

test('each comparison of a secret with the keyring is audited, dry run or not', async () => {
  const { path, label } = await addApplication(node.api, { secret: 'right' });
  const { api, name } = await addCaller(node.api, ['manage']);
  await importXml(api, path, securityXml('wrong', 'right'), '?dryRun=true');
  await importXml(api, path, securityXml('right'));
  expect((await node.api.get(`/v1/audit?caller=${name}`)).items).toMatchObject([
    { action: 'key.compare', target: label, details: { dryRun: true, known: 1, unknown: 1 } },
    { action: 'key.compare', target: label, details: { dryRun: false, known: 1, unknown: 0 } },
  ]);
});

test('an API key pasted into any field of a change is refused, and stored nowhere', async () => {
  const [component, application] = [await addComponent(node.api), await addApplication(node.api)];
  const { apiKey } = await addCaller(node.api, ['read']);
  const foreign = `klk_${'aB3-'.repeat(11).slice(1)}`;
  const endpointsWith = (key) =>
    `<endpoint-folder><parameter name="secret" default-value="${key}"/><endpoint name="a">
      <include-in-hash><parameter name="secret"/></include-in-hash></endpoint></endpoint-folder>`;
  for (const key of [apiKey, ADMIN_KEY, foreign]) {
    for (const [method, path, body, headers] of [
      ['PUT', `${component.path}/revocations/${key}`],
      ['PUT', `${component.path}/instances/${key}`],
      ['PUT', `${component.path}/instances/a.example`, { entitlements: [key] }],
      ['PUT', `${application.path}/endpoints/${key}`, { includeInHash: [] }],
      ['PUT', `${application.path}/endpoints/a`, { includeInHash: ['secret'], defaults: { secret: key } }],
      ['PUT', `${application.path}/endpoints/a`, { includeInHash: [], defaults: { [key]: 'a' } }],
      ['POST', `${application.path}/import`, endpointsWith(key), { 'content-type': 'application/xml' }],
      ['POST', '/v1/callers', { name: key, grants: [] }],
      ['POST', '/v1/applications', { name: key }],
    ]) {
      const { status, body: problem } = await node.api.call(method, path, body, headers);
      expect([status, problem.detail]).toEqual([400, expect.stringContaining('holds an API key')]);
      expect(problem.detail).not.toContain(key);
    }
    expect((await dump(node.database)).toLowerCase()).not.toContain(key.toLowerCase());
  }
  expect(await node.api.outcome('POST', '/v1/applications', { name: freshName(), secret: foreign })).toBe(
    '201',
  );

  const unknown = 'some-other-secret-pasted-as-an-instance-id';
  await node.api.put(`${component.path}/revocations/${unknown}`);
  expect(
    (await node.api.get(`/v1/audit?target=${component.label}&order=desc`)).items[0].details.instanceId,
  ).toBe('SOME-OTH…');
});
