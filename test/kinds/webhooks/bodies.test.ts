import { createHmac } from 'node:crypto';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { expect, onTestFinished, test } from 'vitest';
import { Keyloft } from '../../../src/client/index.js';
import { signWebhook, verifyWebhook } from '../../../src/formats/index.js';
import { ADMIN_KEY } from '../../support/api.js';
import { cliFor } from '../../support/cli.js';
import { nodeForFile } from '../../support/node.js';
import { addWebhook } from '../../support/owners.js';
import { scratchFolder } from '../../support/processes.js';

const node = nodeForFile();
const MIB = 1024 * 1024;
const signature = (secret, body) => `sha256=${createHmac('sha256', secret).update(body).digest('hex')}`;
const github = () => addWebhook(node.api, { format: 'github' });

test.each([
  ['empty', Buffer.alloc(0)],
  ['not UTF-8', Buffer.of(0xff, 0, 0xfe)],
  ['with a BOM, CRLF and a final newline', Buffer.from('\ufeff{\r\n}\n')],
])('a body that is %s is signed and verified as it is, by every way in', async (_name, body) => {
  const { name, path, secret, fate } = await github();
  const headers = { 'X-Hub-Signature-256': signature(secret, body) };
  expect(await fate({ body: body.toString('base64'), bodyEncoding: 'base64', headers })).toBe('valid');
  for (const type of ['application/json', 'not a type'])
    expect(
      (await node.api.post(`${path}/verify/raw`, body, { ...headers, 'content-type': type })).valid,
    ).toBe(true);
  const client = new Keyloft({ url: node.url, apiKey: ADMIN_KEY }).webhook(name);
  expect((await client.sign({ body })).headers).toEqual(headers);

  const cli = cliFor(node);
  const [file, saved] = ['body', 'headers'].map((base) => join(scratchFolder(), base));
  writeFileSync(file, body);
  const line = await cli.output(`webhook sign ${name}`, { input: body });
  expect(line).toBe(`X-Hub-Signature-256: ${signature(secret, body)}`);
  writeFileSync(saved, `POST /hook HTTP/1.1\r\nHost: a:1\r\n${line}\r\n\r\n`);
  for (const header of [line, `@${saved}`])
    expect(await cli.output(['webhook', 'verify', name, '--body-file', file, '-H', header])).toContain(
      'Valid',
    );
});

test("the client takes Node's and Fetch's headers, passes on none of the visitor's, and sends a large body raw", async () => {
  const { name, secret } = await github();
  const sent = [];
  const client = new Keyloft({
    url: node.url,
    apiKey: ADMIN_KEY,
    fetch: (url, init) => (
      sent.push(`${url} ${JSON.stringify(init.headers)} ${init.body.slice(0, 200)}`),
      fetch(url, init)
    ),
  }).webhook(name);
  for (const body of ['small', new Uint8Array(2 * MIB).buffer]) {
    const headers = {
      'x-hub-signature-256': signature(secret, Buffer.from(body)),
      cookie: 'visitor',
      authorization: 'visitor',
    };
    for (const given of [headers, new Headers(headers)])
      expect((await client.verify({ body, headers: given })).valid).toBe(true);
  }
  expect(sent.map((call) => [call.includes('/verify/raw'), call.includes('visitor')])).toEqual([
    [false, false],
    [false, false],
    [true, false],
    [true, false],
  ]);
  await expect(client.verify({ body: { parsed: true } })).rejects.toThrow('A parsed body');
});

/** Starts a chunked request, and leaves its body to the test. */
function upload(path, headers) {
  const sending = request(`${node.url}${path}/verify/raw`, {
    method: 'POST',
    agent: false,
    headers: { authorization: `Bearer ${ADMIN_KEY}`, connection: 'keep-alive', ...headers },
  });
  onTestFinished(() => void sending.on('error', () => undefined).destroy());
  sending.flushHeaders();
  return { sending, answer: once(sending, 'response').then(([response]) => json(response)) };
}

test('25 MiB pass, and more is refused before the body has ended, or begun', async () => {
  const { path, secret } = await github();
  const body = Buffer.alloc(25 * MIB, 'x');
  const headers = { 'x-hub-signature-256': signature(secret, body) };
  expect((await node.api.post(`${path}/verify/raw`, body, headers)).valid).toBe(true);
  const [chunked, announced] = [
    upload(path, headers),
    upload(path, { ...headers, 'content-length': 25 * MIB + 1 }),
  ];
  for (const part of [body, 'x']) chunked.sending.write(part);
  for (const { answer } of [chunked, announced])
    expect(await answer).toMatchObject({ status: 413, detail: expect.stringContaining('25 MiB') });
});

test('a key that is disabled while the body arrives no longer passes it', async () => {
  const { path, secret } = await github();
  const { sending, answer } = upload(path, { 'x-hub-signature-256': signature(secret, 'ab') });
  sending.write('a');
  await node.api.post(`${path}/rotate`, { disableOthers: true });
  sending.end('b');
  expect(await answer).toEqual({ valid: false, code: 'key_disabled' });
  expect((await node.api.get(`/v1/failures?target=${path.slice(4)}`)).items).toMatchObject([
    { code: 'key_disabled', count: 1 },
  ]);
});

test('a body that began under a deleted owner does not pass under a new one of that name', async () => {
  const { name, path, secret } = await github();
  const { sending, answer } = upload(path, {
    'x-hub-signature-256': signature(secret, 'ab'),
    expect: '100-continue',
  });
  await once(sending, 'continue');
  sending.write('a');
  await node.api.delete(path);
  await addWebhook(node.api, { name, format: 'github' });
  sending.end('b');
  expect(await answer).toMatchObject({ status: 404, code: 'not_found' });
});

test('hundreds of signatures are refused without waiting for the body, with the cause', async () => {
  const { path, sign } = await addWebhook(node.api);
  const { headers, token } = await sign({ body: '' });
  const { answer } = upload(path, { ...headers, 'webhook-signature': Array(300).fill(token).join(' ') });
  expect(await answer).toMatchObject({
    valid: false,
    code: 'malformed',
    warnings: [{ code: 'too_many_signatures' }],
  });
});

test.each([10, 900_000])(
  "the client's verdict on %d bytes does not depend on how they are given",
  async (length) => {
    const { name, secret } = await addWebhook(node.api);
    const body = Buffer.alloc(length, 0xff);
    const signed = Object.entries(signWebhook('standard', secret, body, { now: node.clock.now() }));
    const headers = {
      ...Object.fromEntries(signed.map(([key, value]) => [key.replace('webhook', 'svix'), value])),
      'webhook-id': undefined,
    };
    const client = new Keyloft({ url: node.url, apiKey: ADMIN_KEY }).webhook(name);
    for (const given of [{ body }, { body: body.toString('base64'), bodyEncoding: 'base64' }])
      expect((await client.verify({ ...given, headers })).valid).toBe(true);
  },
);

test('offline, Fetch headers verify, an id that would not verify is refused, and so are 65 signatures', () => {
  const secret = `whsec_${btoa('a secret')}`;
  const headers = signWebhook('standard', secret, 'a');
  const withSignatures = (count) => ({
    ...headers,
    'webhook-signature': Array(count).fill(headers['webhook-signature']).join(' '),
  });
  expect(
    [new Headers(headers), withSignatures(64), withSignatures(65)].map(
      (given) => verifyWebhook('standard', secret, 'a', given).valid,
    ),
  ).toEqual([true, true, false]);
  expect(() => signWebhook('standard', secret, 'a', { id: 'a.b' })).toThrow(/no dot/);
});

test('explain finds a rewritten array, and names the headers that are missing', async () => {
  const { path, secret } = await github();
  const explain = (input) => node.api.post(`${path}/explain`, input);
  const headers = { 'x-hub-signature-256': signature(secret, '[{"a":1}]') };
  expect((await explain({ body: '[{"a": 1}]', headers })).causes).toMatchObject([{ code: 'body_rewritten' }]);
  expect((await explain({ body: '' })).summary).toContain('X-Hub-Signature-256');
});
