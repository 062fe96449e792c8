import { once } from 'node:events';
import { createServer } from 'node:http';
import { expect, onTestFinished, test } from 'vitest';
import { Keyloft } from '../../src/client/index.js';
import { freePort } from '../support/processes.js';

const problem =
  (status, code, headers = {}) =>
  (response) =>
    response
      .writeHead(status, headers)
      .end(JSON.stringify({ type: 'about:blank', status, code, detail: code }));

/** Passes for an answer of verify, and of rotate. */
const GOOD = '{"valid":true,"keyVersion":1,"version":1,"state":"primary"}';

const FAULTS = {
  'a dropped connection': (response) => response.destroy(),
  'a cut answer': (response) => response.write('{"va', () => response.destroy()),
  silence: () => undefined,
  'a stalled answer': (response) => response.write('{"va'),
  503: problem(503, 'unavailable'),
  "a proxy's 502": (response) => response.writeHead(502).end('<h1>Bad Gateway</h1>'),
  429: problem(429, 'rate_limited'),
  'a long Retry-After': problem(429, 'rate_limited', { 'retry-after': '60' }),
  "a proxy's 429": (response) => response.writeHead(429).end(),
  "a proxy's long Retry-After": (response) => response.writeHead(503, { 'retry-after': '60' }).end(),
  403: problem(403, 'forbidden'),
  500: problem(500, 'internal'),
  "a login page's 200": (response) => response.setHeader('content-type', 'text/html').end('<h1>Log in</h1>'),
  "another server's JSON": (response) => response.end('{"valid":true,"status":"ok"}'),
  "another server's problem": (response) =>
    response.writeHead(404).end('{"code":"not_found","detail":"No."}'),
  'a redirect': (response) => response.writeHead(307, { location: '/elsewhere' }).end(),
};

/** A server that gives these answers in turn, and then good ones. */
async function serving(...answers) {
  const seen = { requests: 0 };
  const server = createServer((request, response) => {
    response.setHeader('content-type', 'application/json');
    const answer = answers[seen.requests++] ?? (() => response.end(GOOD));
    request.resume().on('end', () => answer(response));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  return { seen, url: `http://127.0.0.1:${server.address().port}` };
}

async function outcome(fault, call) {
  const { url } = await serving(FAULTS[fault]);
  return call(new Keyloft({ url, timeoutMs: 1000 }).portal('shop')).then(
    () => 'retried',
    ({ code }) => code,
  );
}

test.each([
  ['a dropped connection', 'retried', 'unreachable'],
  ['a cut answer', 'retried', 'unreachable'],
  ['silence', 'retried', 'timeout'],
  ['a stalled answer', 'retried', 'timeout'],
  ['503', 'retried', 'unavailable'],
  ["a proxy's 502", 'retried', 'bad_response'],
  ['429', 'retried', 'retried'],
  ['a long Retry-After', 'rate_limited', 'rate_limited'],
  ["a proxy's 429", 'retried', 'retried'],
  ["a proxy's long Retry-After", 'bad_response', 'bad_response'],
  ['403', 'forbidden', 'forbidden'],
  ['500', 'internal', 'internal'],
  ["a login page's 200", 'bad_response', 'bad_response'],
  ["another server's JSON", 'bad_response', 'bad_response'],
  ["another server's problem", 'bad_response', 'bad_response'],
  ['a redirect', 'bad_response', 'bad_response'],
])('after %s, verify is %s and a rotation %s', async (fault, verify, rotation) => {
  expect(
    await Promise.all([
      outcome(fault, (shop) => shop.verify({ token: 'x' })),
      outcome(fault, (shop) => shop.rotate()),
    ]),
  ).toEqual([verify, rotation]);
});

test.each([
  [undefined, 3],
  [0, 1],
])('with retries %s, a call is sent %i times', async (retries, requests) => {
  const { url, seen } = await serving(...Array(5).fill(FAULTS[503]));
  await expect(new Keyloft({ url, retries }).whoami()).rejects.toMatchObject({
    code: 'unavailable',
    status: 503,
  });
  expect(seen.requests).toBe(requests);
});

test('an error says that a change is in doubt only if it may have arrived', async () => {
  const rotate = (url) => new Keyloft({ url }).portal('shop').rotate();
  await expect(rotate((await serving(FAULTS['a dropped connection'])).url)).rejects.toThrow('may or may not');
  await expect(rotate((await serving(FAULTS["a proxy's 502"])).url)).rejects.toThrow('may or may not');
  await expect(rotate(`http://127.0.0.1:${await freePort()}`)).rejects.toThrow(/\(ECONNREFUSED\)\.$/);
});

test('nodes that did not confirm a change are reported', async () => {
  const confirming = (count) => (response) =>
    response.writeHead(200, { 'keyloft-unconfirmed-nodes': count }).end(GOOD);
  const { url } = await serving(confirming('0'), confirming('2'));
  const counts = [];
  const shop = new Keyloft({ url, onUnconfirmedNodes: (count) => counts.push(count) }).portal('shop');
  await shop.rotate();
  await shop.rotate();
  expect(counts).toEqual([2]);
});

test("another server's 200 is not taken for a file, or for a deletion", async () => {
  const { url } = await serving(FAULTS["a login page's 200"]);
  const forms = new Keyloft({ url }).application('forms');
  for (const call of [() => forms.exportKeys(), () => forms.delete()])
    await expect(call()).rejects.toMatchObject({ code: 'bad_response' });
});
