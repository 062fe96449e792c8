import { createHash } from 'node:crypto';
import { inspect } from 'node:util';
import { expect, test } from 'vitest';
import { Secret } from '../../../src/formats/secret.js';
import { ADMIN_KEY, ROOT_KEY } from '../../support/api.js';
import { dump } from '../../support/database.js';
import { nodeForTest } from '../../support/node.js';
import { addCaller, addPortal, KINDS } from '../../support/owners.js';

/** A value as text, in hex, percent-encoded, and in base64 at each of its three alignments. */
function spellings(value) {
  const bytes = Buffer.from(value);
  const shifted = [0, 1, 2].flatMap((skip) =>
    ['base64', 'base64url'].map((encoding) => bytes.subarray(skip).toString(encoding).slice(0, -4)),
  );
  const hex = bytes.toString('hex');
  return [
    String(value),
    encodeURIComponent(String(value)),
    hex,
    hex.toUpperCase(),
    bytes.join(','),
    ...shifted,
  ];
}

const leaksIn = (text, values) =>
  values.filter((value) => spellings(value).some((spelling) => text.includes(spelling)));

test('no secret, API key or token is in the tables or the log', async () => {
  const node = await nodeForTest();
  const caller = await addCaller(node.api, ['admin']);
  const { api } = caller;
  const values = [ADMIN_KEY, ROOT_KEY, Buffer.from(ROOT_KEY, 'base64'), caller.apiKey];
  for (const { add, fields } of KINDS) {
    const imported = `an imported secret for ${JSON.stringify(fields).length}`;
    const owner = await add(api, { secret: imported });
    const { token } = await owner.sign(fields);
    await owner.verify({ ...fields, token });
    await api.call('POST', `${owner.path}/keys`, { secret: imported });
    await api.call('POST', `${owner.path}/keys`, `{"secret": "${imported}"`);
    await api.call('GET', `${owner.path}?token=${encodeURIComponent(token)}`);
    await api.post(`${owner.path}/keys/1/reveal`);
    const { secret } = await api.post(`${owner.path}/rotate`, { disableOthers: true });
    await api.delete(`${owner.path}/keys/1`);
    values.push(imported, createHash('sha256').update(imported).digest(), secret, token);
  }
  expect((await api.call('DELETE', `/v1/callers/${caller.apiKey}`)).text).not.toContain(caller.apiKey);
  // A query that fails must not bring its parameters into the log.
  await node.sql('ALTER TABLE keys ADD CHECK (version < 0) NOT VALID');
  values.push('a secret in a failing query');
  expect(await api.outcome('POST', '/v1/applications', { name: 'failing', secret: values.at(-1) })).toBe(
    '500 internal_error',
  );
  expect(await api.outcome('GET', '/v1/applications/failing')).toBe('404 not_found');
  await node.stop();

  const tables = await dump(node.database);
  expect(leaksIn(tables, [caller.name])).toEqual([caller.name]);
  expect(node.logs.map((line) => JSON.parse(line).msg)).toContain('A request failed.');
  expect(leaksIn(tables + node.logs.join(''), values)).toEqual([]);
});

test.each([
  [
    'to another owner',
    `UPDATE keys SET sealed = (SELECT sealed FROM keys WHERE owner_id = 2) WHERE owner_id = 1 AND version = 1`,
  ],
  [
    'to another version',
    `UPDATE keys SET sealed = (SELECT sealed FROM keys WHERE version = 2) WHERE owner_id = 1 AND version = 1`,
  ],
  [
    'under another name',
    `UPDATE owners SET name = 'gone' WHERE id = 1; UPDATE owners SET name = 'victim' WHERE id = 2`,
  ],
])('a sealed secret moved %s does not open', async (_name, sql) => {
  const first = await nodeForTest();
  const { path } = await addPortal(first.api, { name: 'victim' });
  const { token } = await (await addPortal(first.api)).sign({ user: 'u' });
  await first.api.post(`${path}/keys`);
  await first.stop();
  await first.sql(sql);

  const { api } = await nodeForTest({ database: first.database });
  expect(await api.outcome('POST', `${path}/keys/1/reveal`)).toBe('503 unreadable_key');
  expect(await api.outcome('POST', `${path}/sign`, { user: 'u' })).toBe('503 unreadable_key');
  expect((await api.post(`${path}/verify`, { token, user: 'u' })).code).toBe('bad_signature');
  await api.post(`${path}/rotate`);
  expect(await api.outcome('POST', `${path}/sign`, { user: 'u' })).toBe('200');
});

test('no two sealed secrets share a nonce, even if they are the same secret', async () => {
  const { api, sql } = await nodeForTest();
  for (const { add } of KINDS) await add(api, { secret: 'one secret for all' });
  // The nonce follows the format byte and the keyset's generation.
  expect(await sql('SELECT DISTINCT substring(sealed FROM 6 FOR 12) FROM keys')).toHaveLength(KINDS.length);
});

test('a caller that was made up or edited in SQL gets no access', async () => {
  const first = await nodeForTest();
  const [edited, untouched] = [
    await addCaller(first.api, ['verify']),
    await addCaller(first.api, ['verify']),
  ];
  await first.stop();
  await first.sql(`UPDATE callers SET grants = '[{"actions":["admin"],"on":"*"}]' WHERE name = $1`, [
    edited.name,
  ]);
  await first.sql(
    `INSERT INTO callers (name, grants, key_hash, mac, created_at) SELECT 'forged', grants, sha256('forged'), mac, now() FROM callers WHERE name = 'admin'`,
  );

  const { api } = await nodeForTest({ database: first.database });
  const outcomes = await Promise.all(
    [edited.apiKey, 'forged', untouched.apiKey].map((key) => api.as(key).outcome('GET', '/v1/whoami')),
  );
  expect(outcomes).toEqual(['401 unauthorized', '401 unauthorized', '200']);
  expect(await api.outcome('PATCH', '/v1/callers/forged', {})).toBe('409 invalid_state');
});

test('a secret prints as redacted', () => {
  const secret = Secret.from('hunter2');
  expect([`${secret}`, JSON.stringify(secret), inspect(secret, { showHidden: true })]).toEqual([
    '[secret]',
    '"[secret]"',
    '[secret]',
  ]);
});
