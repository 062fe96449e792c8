import { expect, test } from 'vitest';
import { SECOND } from '../../support/node.js';
import { notifying } from './notifying.js';

/** A node whose notice of one staged key has failed once, and waits. */
async function waiting() {
  const node = await notifying();
  const { label } = await node.stage();
  node.hook.answer = (response) => response.writeHead(503).end();
  const [first] = await node.after(30 * SECOND);
  node.hook.answer = (response) => response.end();
  return { ...node, label, first };
}

test.each([
  ['text', `body = replace(body, 'staged', 'planted')`],
  ['id', `id = 'planted'`],
  ['text, with the MAC taken away', `body = '{"text":"planted"}', mac = NULL`],
  ['text, to nothing', 'body = NULL'],
])('a waiting notice that was changed in the database (%s) is written afresh', async (_, edit) => {
  const { sql, after, label, first, logs } = await waiting();
  await sql(`UPDATE outbox SET ${edit}`);
  const posts = await after(30 * SECOND);
  expect(posts).toMatchObject([{ total: 1, concerns: [{ target: label }] }]);
  expect(JSON.stringify(posts)).not.toMatch(new RegExp(`planted|${first.id}`));
  expect(logs.join()).toContain('A waiting notice is not authentic');
  expect(await after(30 * SECOND)).toEqual([]);
});

test('a fault that was written into an empty outbox reaches no notice', async () => {
  const { sql, after } = await notifying();
  await sql(`UPDATE outbox SET failing_since = now(), fault = 'planted'`);
  expect(await after(30 * SECOND)).toEqual([]);
});

test('a rotation of the root key loses no waiting notice', async () => {
  const { api, after, label } = await waiting();
  await api.post('/v1/root-key/rotate');
  expect(await after(30 * SECOND)).toMatchObject([{ concerns: [{ target: label }] }]);
});

test('a node takes each turn before a 0.2.0 node would, which waits for try_at', async () => {
  const { sql, after, stage, clock } = await notifying();
  await after(30 * SECOND);
  await stage();
  const [{ try_at }] = await sql('SELECT try_at FROM outbox');
  // Nodes look every 2 seconds.
  expect(await after(try_at - clock.now() - 4 * SECOND)).toHaveLength(1);
});
