import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inspect } from 'node:util';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Keyloft } from '../../src/client/index.js';
import { nodeForTest, SECOND, stillClock } from '../support/node.js';
import { COMPONENT, SITE } from '../support/owners.js';
import { scratchFolder } from '../support/processes.js';
import { programProvider, trusting } from '../support/providers.js';

const MINUTE = 60 * SECOND;
const identities = (...sub) => [{ provider: 'ci', claims: { sub } }];

/** `pass` moves the node's clock and this process's wall clock alike. */
async function setUp() {
  const clock = stillClock();
  const ci = await programProvider(clock);
  const { api, url } = await nodeForTest({ clock, env: trusting(ci) });
  await api.post('/v1/portals', { name: 'shop', portalId: '1', secret: 'issued' });
  const grants = [{ actions: ['manage', 'sign', 'verify', 'hold'], on: '*' }];
  await api.post('/v1/callers', { name: 'web', apiKey: false, grants, identities: identities('web') });
  const source = { asked: 0, token: () => ci.token() };
  const identityToken = () => (source.asked++, source.token());
  const realNow = Date.now;
  let lead = 0;
  const wall = vi.spyOn(Date, 'now').mockImplementation(() => realNow() + lead);
  onTestFinished(() => wall.mockRestore());
  const pass = async (ms) => {
    clock.advance(ms);
    lead += ms;
    // The node takes the jump for a sleep, and first catches up.
    await expect.poll(() => api.outcome('GET', '/readyz'), { timeout: 15_000 }).toBe('200');
  };
  return { api, url, ci, clock, source, pass, keyloft: new Keyloft({ url, caller: 'web', identityToken }) };
}

test('calls share one login, which is renewed beside the calls of its last third', async () => {
  const { keyloft, source, pass } = await setUp();
  await keyloft.health();
  expect(source.asked).toBe(0);
  await Promise.all(Array.from({ length: 20 }, () => keyloft.portal('shop').sign({ user: 'ada' })));
  await pass(9 * MINUTE);
  expect([(await keyloft.whoami()).subject, source.asked]).toEqual(['ci:web', 1]);

  // A token that is slow to come holds up no call.
  const [usual, { promise, resolve }] = [source.token, deferred()];
  source.token = () => promise.then(usual);
  await pass(2 * MINUTE);
  await Promise.all([keyloft.whoami(), keyloft.whoami()]);
  expect(source.asked).toBe(2);
  resolve();
  await pass(4 * MINUTE);
  await keyloft.whoami();
  expect(source.asked).toBe(2);
  expect(inspect(keyloft, { depth: null, showHidden: true })).not.toContain('klk_');
});

function deferred() {
  let resolve;
  return { promise: new Promise((given) => (resolve = given)), resolve };
}

test('a key outlasts a source that fails, which is asked once a second at most', async () => {
  const { keyloft, source, pass } = await setUp();
  await keyloft.whoami();
  const usual = source.token;
  source.token = () => Promise.reject(new Error('away'));
  await pass(11 * MINUTE);
  expect((await keyloft.whoami()).name).toBe('web');
  await pass(4 * MINUTE);
  const before = source.asked;
  for (let call = 0; call < 5; call++)
    await expect(keyloft.whoami()).rejects.toMatchObject({ code: 'unavailable', cause: { message: 'away' } });
  expect(source.asked).toBe(before + 1);
  source.token = usual;
  await pass(SECOND);
  expect((await keyloft.whoami()).name).toBe('web');
});

test('after a 401 it logs in once more, and a change is made once', async () => {
  const { api, keyloft, source, pass } = await setUp();
  await keyloft.whoami();
  await api.post('/v1/root-key/rotate');
  const [{ version }] = await Promise.all([keyloft.portal('shop').addKey(), keyloft.whoami()]);
  expect([version, (await api.get('/v1/portals/shop/keys')).items.length, source.asked]).toEqual([2, 2, 2]);

  await pass(SECOND);
  await api.patch('/v1/callers/web', { identities: identities('another') });
  await expect(keyloft.whoami()).rejects.toMatchObject({
    code: 'unauthorized',
    message: expect.stringContaining('login'),
  });
  expect(source.asked).toBe(3);
});

test('a proxy that drops the key does not cause a login for each call', async () => {
  const { url, ci } = await setUp();
  const clock = vi.spyOn(performance, 'now').mockReturnValue(performance.now());
  onTestFinished(() => clock.mockRestore());
  vi.mocked(Date.now).mockReturnValue(Date.now());
  const identityToken = vi.fn(() => ci.token());
  const dropping = (to, { headers, ...init }) =>
    fetch(to, { ...init, headers: { ...headers, authorization: '' } });
  const keyloft = new Keyloft({ url, caller: 'web', identityToken, fetch: dropping });
  for (let call = 0; call < 5; call++) await expect(keyloft.whoami()).rejects.toMatchObject({ status: 401 });
  expect(identityToken).toHaveBeenCalledTimes(2);
});

test('a signal ends the wait for a login', async () => {
  const { promise, resolve } = deferred();
  const keyloft = new Keyloft({ url: 'http://127.0.0.1:2', caller: 'web', identityToken: () => promise });
  const signal = AbortSignal.timeout(20);
  expect(await keyloft.sync({ process: 'p', owners: [] }, { signal }).catch((error) => error)).toBe(
    signal.reason,
  );
  resolve('');
});

test('the file is read anew for each login, and its faults are named', async () => {
  const { url, ci, pass } = await setUp();
  const identityTokenFile = join(scratchFolder(), 'token');
  const keyloft = new Keyloft({ url: ['http://127.0.0.1:2', url], caller: 'web', identityTokenFile });
  for (let round = 0; round < 2; round++) {
    writeFileSync(identityTokenFile, `\ufeff${await ci.token()}\r\n`);
    expect((await keyloft.whoami()).name).toBe('web');
    await pass(20 * MINUTE);
  }
  writeFileSync(identityTokenFile, '');
  await expect(keyloft.whoami()).rejects.toThrow('gave no token');
  rmSync(identityTokenFile);
  await pass(SECOND);
  await expect(keyloft.whoami()).rejects.toThrow(`"${identityTokenFile}" cannot be read (ENOENT)`);
  const token = await ci.token();
  const error = await new Keyloft({ url, caller: 'web', identityTokenFile: token })
    .whoami()
    .catch((caught) => caught);
  expect(inspect(error)).toMatch(/^(?!.*eyJ).*cannot be read/s);
});

test('hold() goes on for days on an identity, and hears of a leak', async () => {
  const { api, keyloft, source, pass } = await setUp();
  await api.post('/v1/components', { name: 'widget', ...COMPONENT });
  const held = await keyloft.component('widget').hold();
  onTestFinished(() => held.close());
  for (let day = 1; day <= 3; day++) {
    await pass(24 * 60 * MINUTE);
    await api.post('/v1/components/widget/rotate', { disableOthers: true });
    const { token } = await api.post('/v1/components/widget/sign', { siteDomain: SITE });
    const verify = () => held.verify({ token }).catch(({ code }) => ({ code }));
    await expect.poll(verify, { timeout: 15_000 }).toMatchObject({ valid: true, keyVersion: day + 1 });
  }
  expect(source.asked).toBeGreaterThanOrEqual(4);
});

test.each([
  [{ caller: 'web' }, 'caller needs'],
  [{ identityTokenFile: 'token' }, 'needs caller'],
  [{ caller: 'web', identityTokenFile: 'token', apiKey: 'key' }, 'only one'],
  [{ caller: 'web', identityTokenFile: 'token', identityToken: String }, 'only one'],
  [{ caller: 'web', identityToken: 'eyJ' }, 'must be a function'],
])('%o is refused', (options, message) => {
  expect(() => new Keyloft(options)).toThrow(message);
});
