import { expect, test } from 'vitest';
import { Keyloft } from '../../src/client/index.js';
import { ADMIN_KEY } from '../support/api.js';
import { createDatabase } from '../support/database.js';
import { nodeForFile } from '../support/node.js';
import { addPortal } from '../support/owners.js';
import { freePort, outside, serve } from '../support/processes.js';
import { relayTo } from '../support/relay.js';

const node = nodeForFile();
const clientOf = (url, options = {}) => new Keyloft({ url, apiKey: ADMIN_KEY, retries: 0, ...options });
const json = (status, body) => (_request, response) =>
  response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(body));

test.each([
  [
    'is stale',
    json(503, { type: 'about:blank', status: 503, code: 'unavailable', detail: '' }),
    'unavailable',
  ],
  ['drops the connection', ({ socket }) => socket.destroy(), 'unreachable'],
  ['is silent', () => true, 'timeout'],
  ['is another server', json(200, { ok: true }), 'bad_response'],
])(
  'when a node %s, tokens and reads move on and stay, and a change is not repeated',
  async (_, fault, code) => {
    const bad = await relayTo(node.url, fault);
    const portal = await addPortal(node.api);
    const shop = () => clientOf([bad.url, node.url], { timeoutMs: 1500 }).portal(portal.name);
    const moved = shop();
    await Promise.all([
      moved.sign({ user: 'ada' }).then(() => moved.sign({ user: 'ada' })),
      shop().get(),
      expect(shop().addKey({ secret: 'another secret' })).rejects.toMatchObject({ code }),
    ]);
    expect(bad.routes.toSorted()).toEqual(['', 'keys', 'sign']);
    expect(await portal.states()).toEqual(['primary']);
  },
);

test('a change moves on from a node that it never reached, and fails when none is left', async () => {
  const down = [`http://127.0.0.1:${await freePort()}`, `http://127.0.0.1:${await freePort()}`];
  expect(
    await clientOf([...down, node.url]).portals.register({ name: 'moved', portalId: '1' }),
  ).toMatchObject({ name: 'moved' });
  await expect(clientOf(down).whoami()).rejects.toMatchObject({ code: 'unreachable' });
  expect(() => clientOf([])).toThrow('at least one');
});

test('under traffic, killing one of two nodes fails no call', async () => {
  const [first, second] = await Promise.all(
    Array(2)
      .fill(outside(await createDatabase()))
      .map(serve),
  );
  const { name } = await addPortal(first.api);
  const shop = clientOf([first.url, second.url], { timeoutMs: 30_000 }).portal(name);
  let [done, killed] = [0, undefined];
  async function traffic(_, worker) {
    for (let round = 0; round < 40; round++) {
      const { token } = await shop.sign({ user: 'ada' });
      if (++done === 300) killed = first.stop('SIGKILL');
      if (!(await shop.verify({ token, user: 'ada' })).valid) throw new Error('A token was refused.');
      if (worker % 8 === 0) await shop.get();
    }
  }
  await Promise.all(Array.from({ length: 32 }, traffic));
  expect([done, (await killed).status]).toEqual([32 * 40, null]);
});
