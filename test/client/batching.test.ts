import { expect, onTestFinished, test, vi } from 'vitest';
import { ITEM_STATUS } from '../../src/client/http/batcher.js';
import { Keyloft } from '../../src/client/index.js';
import { STATUS_OF } from '../../src/platform/errors/keyloft-error.js';
import { ADMIN_KEY } from '../support/api.js';
import { nodeForFile } from '../support/node.js';
import { addCaller, addComponent, addIssuer, addPortal, addWebhook, SITE } from '../support/owners.js';
import { launch, ROOT } from '../support/processes.js';
import { listening, relayTo } from '../support/relay.js';

const node = nodeForFile();
const clientOf = (url, options = {}) => new Keyloft({ url, apiKey: ADMIN_KEY, ...options });
const times = (count, call) => Array.from({ length: count }, (_, index) => call(index));
const outcomes = (calls) =>
  Promise.all(calls.map((call) => call.catch(({ code, status, message }) => ({ code, status, message }))));

async function portalBehind(meddle?, options?) {
  const relay = await relayTo(node.url, meddle);
  return { ...relay, shop: clientOf(relay.url, options).portal((await addPortal(node.api)).name) };
}

test("one turn's calls leave as one batch, with the input as it was at each call", async () => {
  const { shop, routes, sockets } = await portalBehind();
  const input = { user: '' };
  const signed = await Promise.all(times(20, (n) => shop.sign(Object.assign(input, { user: `user${n}x` }))));
  const verdicts = await Promise.all(signed.map(({ token }, n) => shop.verify({ token, user: `user${n}x` })));
  expect(verdicts.map(({ user }) => user)).toEqual(times(20, (n) => `user${n}x`));
  await shop.verify({ token: '' });
  expect(routes).toEqual(['sign/batch', 'verify/batch', 'verify']);
  expect(sockets.size).toBe(1);
});

test('each call gets the answer, error and status that it would get alone', async () => {
  const [widget, login] = [await addComponent(node.api), await addIssuer(node.api, { algorithm: 'HS256' })];
  const { apiKey } = await addCaller(node.api, ['sign', 'verify']);
  const deep = (levels) => JSON.parse(`${'{"a":'.repeat(levels)}1${'}'.repeat(levels)}`);
  const run = (options) => {
    const keyloft = clientOf(node.url, { apiKey, ...options });
    const signs = [
      {},
      { mode: 'edit' },
      { siteDomain: 'no.example.com' },
      { x: 1 },
      { x: 'x'.repeat(2 ** 20) },
    ];
    return outcomes([
      ...signs.map((fields) => keyloft.component(widget.name).sign({ siteDomain: SITE, ...fields })),
      ...[{ token: 'x' }, { token: 1 }, null, undefined, []].map((input) =>
        keyloft.component(widget.name).verify(input),
      ),
      ...[{ token: 'x' }, deep(63), deep(70)].map((input) => keyloft.issuer(login.name).verify(input)),
      ...times(2, () => keyloft.portal('absent').verify({})),
    ]);
  };
  const alone = await run({ fetch });
  expect(alone.slice(0, 5).map(({ status }) => status)).toEqual([undefined, 403, 404, 400, 413]);
  expect(await run({})).toEqual(alone);
  expect(STATUS_OF).toMatchObject(ITEM_STATUS);
});

test('a bad item, or a refusal that holds for all, is not sent a second time', async () => {
  const { shop, url, routes } = await portalBehind();
  await outcomes(times(3, () => shop.sign({})));
  const stranger = clientOf(url, { apiKey: 'unknown' }).portal(shop.name);
  const errors = await Promise.all(times(2, () => stranger.verify({}).catch((error) => error)));
  expect(errors).toMatchObject([{ status: 401 }, { status: 401 }]);
  expect(errors[0]).not.toBe(errors[1]);
  expect(routes).toEqual(['sign/batch', 'verify/batch']);
});

test('more calls or bytes than a batch takes are split', async () => {
  const relay = await relayTo(node.url);
  const hook = clientOf(relay.url).webhook((await addWebhook(node.api)).name);
  const calls = [...times(1100, () => 'x'), ...times(40, () => '€'.repeat(30_000))];
  expect(await Promise.all(calls.map((body) => hook.sign({ body })))).toHaveLength(1140);
  expect(new Set(relay.routes)).toEqual(new Set(['sign/batch']));
});

test('a caller with a rate gets as many calls through as it would one by one', async () => {
  const { apiKey } = await addCaller(node.api, ['sign'], '*', { ratePerSecond: 5 });
  const { shop } = await portalBehind(undefined, { apiKey, retries: 0 });
  for (let second = 0; second < 2; second++, node.clock.advance(1000)) {
    const results = await outcomes(times(12, () => shop.sign({ user: 'ada' })));
    expect(results.filter(({ token }) => token)).toHaveLength(5);
    expect(results.filter(({ status }) => status === 429)).toHaveLength(7);
  }
});

test('a proxy that lets no batch by fails no call, and is not asked again at once', async () => {
  const { shop, routes } = await portalBehind(
    ({ url }, response) => url.endsWith('/batch') && response.writeHead(403).end(),
  );
  for (let round = 0; round < 2; round++) await Promise.all(times(2, () => shop.sign({ user: 'ada' })));
  expect(routes).toEqual(['sign/batch', 'sign', 'sign', 'sign', 'sign']);
});

test.each([1, 3])('%i results for two calls are given to neither', async (count) => {
  const results = times(count, () => ({ valid: true, keyVersion: 1 }));
  const { shop, routes } = await portalBehind(
    ({ url }, response) =>
      url.endsWith('/batch') &&
      response.writeHead(200, { 'content-type': 'application/json' }).end(JSON.stringify({ results })),
  );
  const verdicts = await Promise.all(times(2, () => shop.verify({ token: 'forged' })));
  expect(verdicts).toMatchObject([{ valid: false }, { valid: false }]);
  expect(routes).toEqual(['verify/batch', 'verify', 'verify']);
});

test('each call of an unanswered batch times out', async () => {
  const { shop } = await portalBehind(() => true, { timeoutMs: 100, retries: 0 });
  expect(await outcomes(times(2, () => shop.verify({})))).toMatchObject(
    times(2, () => ({ code: 'timeout' })),
  );
});

test('a connection that the server has closed fails no call, with no retry, and repeats no change', async () => {
  const { shop, routes } = await portalBehind(({ socket }, _response, reused) => reused && socket.destroy(), {
    retries: 0,
  });
  await shop.sign({ user: 'ada' });
  await shop.addKey({ secret: 'another secret' });
  await shop.sign({ user: 'ada' });
  expect(routes).toEqual(['sign', 'keys', 'sign', 'sign']);
});

test('a fetch that is given, or put in place of the global one, gets one request a call', async () => {
  const { name } = await addPortal(node.api);
  const [real, sent] = [fetch, []];
  const spy = (url, init) => (sent.push(url.split('/').at(-1)), real(url, init));
  const signTwice = (keyloft) => Promise.all(times(2, () => keyloft.portal(name).sign({ user: 'ada' })));
  await signTwice(clientOf(node.url, { fetch: spy }));
  vi.stubGlobal('fetch', spy);
  onTestFinished(() => vi.unstubAllGlobals());
  await signTwice(clientOf(node.url));
  expect(sent).toEqual(times(4, () => 'sign'));
});

test('requests name a user agent, without which some firewalls refuse them', async () => {
  const url = await listening((request, response) =>
    response.writeHead(request.headers['user-agent'] ? 418 : 403).end(),
  );
  await expect(clientOf(url).whoami()).rejects.toMatchObject({ status: 418 });
});

test('a process exits when its calls are done, and not before', async () => {
  const { name } = await addPortal(node.api);
  const script = `
    import { Keyloft } from 'keyloft/client';
    const shop = new Keyloft({ url: '${node.url}', apiKey: '${ADMIN_KEY}', timeoutMs: 600000 }).portal('${name}');
    await shop.verify({});
    await Promise.all([shop.verify({}), shop.verify({})]);
    setImmediate(() => console.log(process.getActiveResourcesInfo().filter((kind) => /TCP|Timeout/.test(kind))));`;
  const { ended } = launch(process.execPath, ['--input-type=module', '-e', script], { cwd: ROOT });
  expect(await ended).toMatchObject({ status: 0, stdout: '[]\n' });
});
