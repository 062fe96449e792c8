import { expect, test } from 'vitest';
import { Log } from '../../src/platform/config/log.js';
import { ADMIN_KEY } from '../support/api.js';
import { nodeForTest } from '../support/node.js';
import { addCaller, addPortal } from '../support/owners.js';

const linesOf = ({ logs }, msg) => logs.map((line) => JSON.parse(line)).filter((line) => line.msg === msg);

test('each change has a line from which the head of the audit chain can be checked', async () => {
  const node = await nodeForTest();
  const { path, label } = await addPortal(node.api);
  await node.api.post(`${path}/keys`, undefined, { 'x-request-id': 'from-the-proxy' });
  const lines = linesOf(node, 'Audited.');
  expect(lines.map(({ audit }) => audit)).toEqual([1, 2, 3, 4]);
  expect(lines[3]).toMatchObject({
    action: 'key.add',
    target: label,
    caller: 'admin',
    requestId: 'from-the-proxy',
  });
  expect((await node.api.get('/v1/audit/verify')).head).toBe(`4:${lines[3].hash}`);
});

test.each([
  ['off', 0, 0],
  ['failures', 3, 0],
  ['all', 3, 4],
])(
  'KEYLOFT_ACCESS_LOG=%s logs %d failures and %d successes, and nothing that was sent',
  async (mode, refused, answered) => {
    const node = await nodeForTest({ env: { KEYLOFT_ACCESS_LOG: mode } });
    node.logs.length = 0;
    const portal = await addPortal(node.api, { secret: 'the secret of the portal' });
    const caller = await addCaller(node.api, ['verify']);
    const { token } = await portal.sign({ user: 'ada' });
    await node.api.get('/healthz');
    await caller.api.post(`${portal.path}/verify`, { token, user: 'eve' }, { 'x-request-id': caller.apiKey });
    await node.api.call(
      'POST',
      `/v1/portals/${token}/verify?accessToken=${token}`,
      {},
      { 'x-request-id': ADMIN_KEY },
    );
    await node.api.call('GET', `/${caller.apiKey}?token=${token}`);
    expect([linesOf(node, 'Refused.').length, linesOf(node, 'Answered.').length]).toEqual([
      refused,
      answered,
    ]);
    for (const text of [token, caller.apiKey, ADMIN_KEY, 'secret of the', '?'])
      expect(node.logs.join()).not.toContain(text);
    if (refused === 0) return;
    expect(linesOf(node, 'Refused.')[0]).toMatchObject({
      route: '/v1/portals/:name/verify',
      status: 200,
      code: 'bad_signature',
      target: portal.label,
      caller: caller.name,
      peer: '127.0.0.1',
    });
  },
);

test('a flood of failures is thinned, and a later line says by how many', async () => {
  const node = await nodeForTest();
  let sent = 0;
  const poke = () => (sent++, node.api.as('wrong').call('POST', '/v1/portals/a/verify', {}));
  await Promise.all(Array.from({ length: 200 }, poke));
  const before = linesOf(node, 'Refused.').length;
  await expect.poll(async () => (await poke(), linesOf(node, 'Refused.').length)).toBeGreaterThan(before);
  const lines = linesOf(node, 'Refused.');
  expect(lines.length).toBeLessThan(150);
  expect(lines.reduce((sum, { skippedBefore = 0 }) => sum + 1 + skippedBefore, 0)).toBe(sent);
});

test('every kind of answer returns the request id, or a new one in place of one that is not plain', async () => {
  const { api } = await nodeForTest();
  const { path } = await addPortal(api);
  const routes = [
    ['POST', `${path}/verify`],
    ['POST', `${path}/sign`],
    ['GET', `${path}/auth`],
    ['GET', path],
    ['GET', '/healthz'],
    ['GET', '/none'],
  ];
  const idsFor = (id) =>
    Promise.all(
      routes.map(async (route) =>
        (await api.call(...route, undefined, { 'x-request-id': id })).headers.get('x-request-id'),
      ),
    );
  expect(await idsFor('a-1')).toEqual(routes.map(() => 'a-1'));
  const made = await idsFor('<b> c');
  expect(new Set(made.filter((id) => /^[\w-]+$/.test(id))).size).toBe(routes.length);
});

test('the text format is one readable line, with nothing for a terminal to act on', () => {
  const lines = [];
  new Log('info', { write: (line) => lines.push(line) }, 'text').warn('Odd.', {
    caller: 'a',
    name: 'x\n\u001b[2J\u009b',
  });
  expect(lines).toEqual([
    expect.stringMatching(/^[\d-]+T[\d:]+Z warn {2}Odd\. caller=a name="x\\n\\u001b\[2J\uFFFD"\n$/),
  ]);
});
