import { once } from 'node:events';
import { request } from 'node:http';
import { connect } from 'node:net';
import { expect, test } from 'vitest';
import { ADMIN_KEY } from '../../support/api.js';
import { nodeForFile } from '../../support/node.js';
import { addApplication, addIssuer, addPortal, HELLO, importXml } from '../../support/owners.js';
import { endpointHash } from '../../support/reference.js';

const node = nodeForFile();

test('a batch whose caller has hung up stops, and counts as a failure', async () => {
  const { path, label } = await addPortal(node.api, { toleranceDays: 30 });
  for (let count = 1; count < 8; count++) await node.api.post(`${path}/keys`);
  const headers = { authorization: `Bearer ${ADMIN_KEY}`, 'content-type': 'application/json' };
  const items = Array(1000).fill({ token: '0'.repeat(32), user: 'u'.repeat(900), uri: '/a' });
  const sending = request(`${node.url}${path}/verify/batch`, { method: 'POST', headers }).on(
    'error',
    () => undefined,
  );
  sending.end(JSON.stringify({ items }));
  const counted = async (code) =>
    (await node.api.get(`/v1/failures?target=${label}&q=${code}`)).items[0]?.count;
  await expect.poll(() => counted('bad_signature')).toBeGreaterThan(0);
  sending.destroy();
  await expect.poll(() => counted('request_timeout')).toBe(1);
  expect(await counted('bad_signature')).toBeLessThan(1000);
});

test('single signatures that still wait for a thread are not made once their caller has hung up', async () => {
  const { path, label, sign } = await addIssuer(node.api, { algorithm: 'RS256' });
  const body = '{"audience":"orders"}';
  const head = `POST ${path}/sign HTTP/1.1\r\nhost: x\r\nauthorization: Bearer ${ADMIN_KEY}\r\ncontent-type: application/json`;
  const socket = connect(new URL(node.url).port, '127.0.0.1').on('error', () => undefined);
  // On one connection, so that they arrive and are given up together.
  socket.end(`${head}\r\ncontent-length: ${body.length}\r\n\r\n${body}`.repeat(200)).resume();
  await once(socket, 'close');
  await Promise.all(Array.from({ length: 40 }, () => sign({ audience: 'orders' })));
  const { items } = await node.api.get(`${path}/usage`);
  expect(items.reduce((sum, { signed }) => sum + signed, 0) - 40).toBeLessThan(100);
  const failures = await node.api.get(`/v1/failures?target=${label}&q=request_timeout`);
  expect(failures.items[0].count).toBeGreaterThan(100);
});

test.each([0, 1, 49, 50, 51, 100])(
  'a batch of %d items, written in parts, is one answer in order',
  async (count) => {
    const { path } = await addPortal(node.api);
    const items = Array.from({ length: count }, (_, index) => ({ user: `ü${index}x` }));
    const { results } = await node.api.post(`${path}/sign/batch`, { items });
    expect(results.map(({ params }) => ({ user: params.user }))).toEqual(items);
  },
);

test('10,000 parameters are taken, and more are refused with the limit', async () => {
  const { name, sign, fate } = await addApplication(node.api);
  const { token } = await sign(HELLO);
  const padded = (count) => ({
    ...HELLO.parameters,
    ...Object.fromEntries(Array.from({ length: count - 2 }, (_, index) => [`p${index}`, ''])),
  });
  const inUrl = (count) =>
    fate({ url: `/${name}/helloworld?hash=${token}&${new URLSearchParams(padded(count - 1))}` });
  expect([
    await fate({ ...HELLO, token, parameters: padded(10_000) }),
    await inUrl(10_000),
    await inUrl(10_001),
  ]).toEqual(['valid', 'valid', 'malformed']);
  await expect(fate({ ...HELLO, token, parameters: padded(10_001) })).rejects.toThrow(/400.*10000/);
  await expect(fate({ ...HELLO, token, parameters: padded(20_000) })).rejects.toThrow('20,000 different');
});

test('a batch may repeat its names without limit', async () => {
  const { path, sign } = await addApplication(node.api);
  const extra = Object.fromEntries(Array.from({ length: 60 }, (_, index) => [`p${index}`, 1]));
  const item = { ...HELLO, token: (await sign(HELLO)).token, parameters: { ...HELLO.parameters, ...extra } };
  const { results } = await node.api.post(`${path}/verify/batch`, { items: Array(1000).fill(item) });
  expect(results.filter(({ valid }) => valid)).toHaveLength(1000);
});

test('a large import, which is written and loaded in parts, replaces every endpoint', async () => {
  const { path, fate } = await addApplication(node.api, { secret: 's' }, {});
  const names = (from) => Array.from({ length: 6000 }, (_, index) => `e${from + index}`);
  const file = (from) =>
    `<endpoint-folder>${names(from)
      .map((name) => `<endpoint name="${name}"/>`)
      .join('')}</endpoint-folder>`;
  await importXml(node.api, path, file(0));
  const { endpoints } = await importXml(node.api, path, file(5500));
  expect([endpoints.added.length, endpoints.removed.length, endpoints.unchanged]).toEqual([5500, 5500, 500]);
  const fates = ['e0', 'e5499', 'e999', 'e5500', 'e11499'].map((endpoint) =>
    fate({ endpoint, token: endpointHash('s', `${endpoint}live`) }),
  );
  expect(await Promise.all(fates)).toEqual([...Array(3).fill('unknown_endpoint'), 'valid', 'valid']);
});

test('a long value verifies under the oldest of several keys', async () => {
  const { path, fate } = await addApplication(node.api, { secret: 'first' });
  await node.api.post(`${path}/rotate`);
  const long = 'ü'.repeat(5000);
  const token = endpointHash('first', `helloworlda${long}live`);
  expect(await fate({ token, endpoint: 'helloworld', parameters: { foo: 'a', long } })).toBe('valid');
});
