import { expect, test } from 'vitest';
import { HOUR, nodeForTest } from '../../support/node.js';
import { addCaller } from '../../support/owners.js';

test.each([
  "key_hash = sha256('chosen')",
  "previous_key_hash = sha256('chosen')",
  "previous_key_expires_at = previous_key_expires_at + interval '1 year'",
  'expires_at = NULL',
  'rate_per_second = NULL',
  "name = 'someone-else'",
  "grants = '{}'",
  "grants = '[null]'",
])('no API key works for a caller whose row was given %s', async (edit) => {
  const node = await nodeForTest();
  const expiresAt = new Date(node.clock.now() + HOUR).toISOString();
  const old = await addCaller(node.api, ['read'], '*', { expiresAt, ratePerSecond: 100 });
  const fresh = await node.api.post(`/v1/callers/${old.name}/rotate`, { graceSeconds: 60 });
  const untouched = await addCaller(node.api, ['read']);
  await node.sql(`UPDATE callers SET ${edit} WHERE name = $1`, [old.name]);

  const { api } = await nodeForTest({ database: node.database });
  const outcomes = await Promise.all(
    ['chosen', old.apiKey, fresh.apiKey, untouched.apiKey].map((key) =>
      api.as(key).outcome('GET', '/v1/whoami'),
    ),
  );
  expect(outcomes).toEqual([...Array(3).fill('401 unauthorized'), '200']);
});

test('a caller that is edited in SQL under a running node can change nothing more', async () => {
  const node = await nodeForTest();
  const { name, api } = await addCaller(node.api, ['manage'], 'applications/own');
  await node.sql(`UPDATE callers SET grants = '[{"actions":["manage"],"on":"*"}]' WHERE name = $1`, [name]);
  expect(await api.outcome('POST', '/v1/applications', { name: 'own' })).toBe('401 unauthorized');
});
