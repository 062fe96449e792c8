import { execFileSync } from 'node:child_process';
import dns from 'node:dns';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { createServer as createSecureServer } from 'node:https';
import { createServer as createTcpServer } from 'node:net';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { Keyloft } from '../../src/client/index.js';
import { ADMIN_KEY } from '../support/api.js';
import { nodeForFile } from '../support/node.js';
import { addPortal } from '../support/owners.js';
import { launch, ROOT, scratchFolder } from '../support/processes.js';
import { relayTo } from '../support/relay.js';

const node = nodeForFile();
const good = (_request, response) =>
  response.setHeader('content-type', 'application/json').end('{"valid":true,"keyVersion":1}');

async function portOf(server, port = 0, address = '127.0.0.1') {
  await once(server.listen(port, address), 'listening');
  onTestFinished(() => void server.close().closeAllConnections?.());
  return server.address().port;
}

async function selfSigned(handler) {
  const folder = scratchFolder();
  const [key, cert] = [join(folder, 'key'), join(folder, 'cert')];
  const request =
    'req -x509 -newkey rsa:2048 -nodes -days 1 -subj /CN=test -addext subjectAltName=IP:127.0.0.1';
  execFileSync('openssl', [...request.split(' '), '-keyout', key, '-out', cert], { stdio: 'ignore' });
  const server = createSecureServer({ key: readFileSync(key), cert: readFileSync(cert) }, handler);
  return { url: `https://127.0.0.1:${await portOf(server)}`, cert };
}

/** What a program prints that runs `before`, loads the client, and runs `after`. */
async function printed(before, after, env = {}) {
  const script = `${before}; const { Keyloft } = await import('keyloft/client'); ${after}`;
  const { stdout, stderr } = await launch(process.execPath, ['--input-type=module', '-e', script], {
    cwd: ROOT,
    env,
  }).ended;
  return stdout.trim() || stderr;
}

describe('a change whose TLS handshake fails was never sent', () => {
  const rotate = (url) =>
    `await new Keyloft({ url: '${url}', retries: 0, timeoutMs: 2000 }).portal('shop').rotate().catch((error) => console.log(error.message))`;
  const overTcp = async (onSocket) => `https://127.0.0.1:${await portOf(createTcpServer(onSocket))}`;

  test.each([
    ['its own connection', {}],
    ['fetch', { fetch }],
  ])('so it moves on from a certificate that is not trusted, by %s', async (_, options) => {
    const url = [(await selfSigned(good)).url, node.url];
    const shop = new Keyloft({ url, apiKey: ADMIN_KEY, retries: 0, ...options }).portal(
      (await addPortal(node.api)).name,
    );
    expect(await shop.addKey({ secret: 'another secret' })).toMatchObject({ version: 2 });
  });

  test('also if the server hangs up or is silent', async () => {
    const urls = [await overTcp((socket) => socket.destroy()), await overTcp((socket) => socket.resume())];
    expect(await Promise.all(urls.map((url) => printed('', rotate(url))))).toEqual([
      expect.stringMatching(/cannot be reached \(\w+\)\.$/),
      expect.stringMatching(/in time\.$/),
    ]);
  });

  test('but one that is cut after the handshake is in doubt', async () => {
    const { url, cert } = await selfSigned(({ socket }) => socket.destroy());
    expect(await printed('', rotate(url), { NODE_EXTRA_CA_CERTS: cert })).toContain('may or may not');
  });
});

describe.each([
  ['is silent', () => undefined],
  ['answers 503', (_request, response) => response.writeHead(503).end()],
])('when an address %s', (_, fault) => {
  test.each([
    ['has moved', ['127.0.0.2']],
    ['has a second one', ['127.0.0.1', '127.0.0.2']],
  ])('the next try reaches a host that %s, though connections were kept', async (_, later) => {
    let [addresses, handler] = [['127.0.0.1'], good];
    const port = await portOf(createServer((request, response) => handler(request, response)));
    await portOf(createServer(good), port, '127.0.0.2');
    const real = dns.lookup;
    const spy = vi.spyOn(dns, 'lookup').mockImplementation((name, options, done) =>
      name === 'keyloft.test'
        ? process.nextTick(
            done,
            null,
            addresses.map((address) => ({ address, family: 4 })),
          )
        : real(name, options, done),
    );
    onTestFinished(() => spy.mockRestore());
    const keyloft = new Keyloft({ url: `http://keyloft.test:${port}`, timeoutMs: 1500, retries: 1 });
    await Promise.all(['a', 'b', 'c', 'd'].map((name) => keyloft.portal(name).verify({})));
    [addresses, handler] = [later, fault];
    expect(await keyloft.portal('a').verify({})).toMatchObject({ valid: true });
  });
});

describe("the program's dispatcher for fetch", () => {
  const install = (made) => `const undici = await import('undici'); undici.setGlobalDispatcher(${made})`;
  const fifty = (url, name = 'shop') => `
    const shop = new Keyloft({ url: '${url}', apiKey: '${ADMIN_KEY}' }).portal('${name}');
    console.log((await Promise.all(Array.from({ length: 50 }, () => shop.verify({ token: 'x' })))).length)`;

  test.each([
    ['is untouched', '', ''],
    ['was used before the client loaded', "await fetch('data:,')", ''],
    ['was replaced', '', install('new undici.Agent()')],
  ])('does not keep calls from being batched if it %s', async (_, before, after) => {
    const { url, routes } = await relayTo(node.url);
    expect(await printed(before, `${after}; ${fifty(url, (await addPortal(node.api)).name)}`)).toBe('50');
    expect(routes).toEqual(['verify/batch']);
  });

  test.each(['before', 'after'])(
    'has its TLS settings obeyed if installed %s the client loads',
    async (when) => {
      const { url, cert } = await selfSigned(good);
      const own = install(
        `new undici.Agent({ connect: { ca: ${JSON.stringify(readFileSync(cert, 'utf8'))} } })`,
      );
      const output = when === 'before' ? printed(own, fifty(url)) : printed('', `${own}; ${fifty(url)}`);
      expect(await output).toBe('50');
    },
  );

  test('gets one request a call if it is a mock', async () => {
    const mock = `${install('new undici.MockAgent()')};
      undici.getGlobalDispatcher().disableNetConnect();
      undici.getGlobalDispatcher().get('${node.url}').intercept({ method: 'POST', path: '/v1/portals/shop/verify' })
        .reply(200, { valid: true, keyVersion: 1 }, { headers: { 'content-type': 'application/json' } }).times(50)`;
    expect(await printed(mock, fifty(node.url))).toBe('50');
  });
});
