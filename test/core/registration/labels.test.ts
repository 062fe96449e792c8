import { expect, test } from 'vitest';
import { nodeForFile } from '../../support/node.js';
import { addCaller, addPortal, concernsOf, freshName } from '../../support/owners.js';

const node = nodeForFile();

test.each([
  ['/v1/portals', (fields) => addPortal(node.api, fields)],
  ['/v1/callers', (fields) => addCaller(node.api, ['read'], '*', fields)],
])('%s: labels merge by name, and lists find them', async (list, add) => {
  const team = freshName('a=b%_');
  const one = await add({ description: 'The German shop', labels: { team, env: 'live' } });
  const two = await add({ labels: { team, constructor: 'x' } });
  await add({});
  const found = async (...labels) =>
    (await node.api.get(`${list}?${new URLSearchParams(labels.map((label) => ['label', label]))}`)).items
      .map(({ name }) => name)
      .sort();
  expect([await found(`team=${team}`), await found(`team=${team}`, 'env'), await found('team=a')]).toEqual([
    [one.name, two.name].sort(),
    [one.name],
    [],
  ]);

  const path = `${list}/${one.name}`;
  expect(await node.api.patch(path, { labels: { env: null, tier: '1' } })).toMatchObject({
    description: 'The German shop',
    labels: { team, tier: '1' },
  });
  const many = Object.fromEntries(Array.from({ length: 15 }, (_, n) => [`k${n}`, 'v']));
  for (const body of [
    { labels: many },
    { labels: { 'a b': 'c' } },
    { labels: { a: 1 } },
    { labels: { a: '\u001b[2J' } },
    { labels: [] },
    { description: 'a\nb' },
  ])
    expect(await node.api.outcome('PATCH', path, body)).toBe('400 invalid_request');
  await node.api.patch(path, { labels: null, description: null });
  const { labels, description } = await node.api.get(path);
  expect([labels, description]).toEqual([{}, null]);
});

test("a concern carries its target's labels", async () => {
  const { path, label } = await addPortal(node.api, { labels: { team: 'shop' } });
  await node.api.post(`${path}/keys`);
  expect(await concernsOf(node.api, label)).toMatchObject([{ labels: { team: 'shop' } }]);
});

test('an owner lists who can sign for it or see its secret', async () => {
  const { path, label } = await addPortal(node.api, { name: 'shop-de' });
  const callers = {
    web: [{ actions: ['sign', 'verify'], on: 'portals/shop-*', where: { user: ['a'] } }],
    agent: [{ actions: ['hold'], on: '*/shop-*' }],
    oncall: [{ actions: ['rotate', 'audit'], on: label }],
    other: [{ actions: ['sign'], on: 'portals/news-*' }],
  };
  for (const [name, grants] of Object.entries(callers)) await node.api.post('/v1/callers', { name, grants });
  await addCaller(node.api, ['sign'], label, { expiresAt: '2020-01-01T00:00:00Z' });
  const first = await node.api.get(`${path}/callers?limit=2`);
  expect([...first.items, ...(await node.api.get(`${path}/callers?after=${first.next}`)).items]).toEqual([
    { name: 'admin', actions: ['sign', 'sign-edit', 'manage', 'hold', 'reveal'], limited: false },
    { name: 'agent', actions: ['hold'], limited: false },
    { name: 'web', actions: ['sign'], limited: true },
  ]);
});
