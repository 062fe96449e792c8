import { once } from 'node:events';
import { request } from 'node:http';
import { json } from 'node:stream/consumers';
import { describe, expect, onTestFinished, test } from 'vitest';
import { Keyloft } from '../../src/client/index.js';
import { ADMIN_KEY } from '../support/api.js';
import { nodeForFile } from '../support/node.js';
import { addWebhook } from '../support/owners.js';
import { listening } from '../support/relay.js';

const MIB = 2 ** 20;
const node = nodeForFile();
const hookOf = async (settings?) =>
  new Keyloft({ url: node.url, apiKey: ADMIN_KEY, timeoutMs: 30_000 }).webhook(
    (await addWebhook(node.api, settings)).name,
  );

function uploadTo(url, headers) {
  const upload = request(url, { method: 'POST', headers }).on('error', () => undefined);
  onTestFinished(() => void upload.destroy());
  upload.flushHeaders();
  return upload;
}

/** Each begins a request, whose body the test then sends, ends or cuts. */
const WAYS = {
  'a middleware': async (hook, options?) => {
    const guard = hook.guard(options);
    const url = await listening((request, response) => guard(request, response, () => response.end()));
    return (headers) => {
      const upload = uploadTo(url, headers);
      const status = new Promise((resolve) => upload.on('response', ({ statusCode }) => resolve(statusCode)));
      return {
        status,
        write: (bytes) => upload.write(bytes),
        end: () => upload.end(),
        cut: () => upload.destroy(),
      };
    };
  },
  'a Fetch request': async (hook, options?) => (headers) => {
    let stream;
    const body = new ReadableStream({ start: (controller) => void (stream = controller) });
    const visit = new Request('http://127.0.0.1', { method: 'POST', headers, body, duplex: 'half' });
    const status = hook.admit(visit, options).then((verdict) => verdict.status ?? 200);
    return {
      status,
      write: (bytes) => stream.enqueue(bytes),
      end: () => stream.close(),
      cut: () => stream.error(),
    };
  },
};

describe.each(Object.entries(WAYS))('a webhook guard for %s', (_way, guarded) => {
  test('refuses a request with no signature, or with too great a length, before its body comes', async () => {
    const hook = await hookOf();
    const begin = await guarded(hook);
    const { headers } = await hook.sign({ body: '' });
    const visits = [
      {},
      { ...headers, 'webhook-signature': '' },
      { ...headers, 'content-length': 25 * MIB + 1 },
    ];
    expect(await Promise.all(visits.map((given) => begin(given).status))).toEqual([401, 401, 413]);
    const failures = await node.api.get(`/v1/failures?target=webhooks/${hook.name}`);
    expect(failures.items).toMatchObject([{ code: 'malformed', count: 2 }]);
  });

  test('holds only so much of unverified bodies, passes small ones meanwhile, and gets the room back', async () => {
    const hook = await hookOf();
    const told = [];
    const begin = await guarded(hook, { onError: ({ message }) => told.push(message) });
    const whole = async (body) => {
      const visit = begin((await hook.sign({ body })).headers);
      visit.write(body);
      visit.end();
      return visit.status;
    };
    const { headers } = await hook.sign({ body: '' });
    const large = Buffer.alloc(24 * MIB);
    const held = Array.from({ length: 5 }, () => begin(headers));
    for (const visit of held) visit.write(large);
    expect(await Promise.race(held.map(({ status }) => status))).toBe(503);
    expect(told[0]).toContain('100 MiB');
    expect(await whole(Buffer.from('{}'))).toBe(200);
    for (const visit of held) visit.cut();
    const body = Buffer.alloc(8 * MIB, 'a');
    const signed = (await hook.sign({ body: '' })).headers;
    const forged = () => {
      const visit = begin(signed);
      visit.write(body);
      visit.end();
      return visit.status;
    };
    await expect.poll(forged, { timeout: 20_000 }).toBe(401);
  });

  test.each(['standard', 'stripe', 'github', 'slack', 'shopify'])(
    'knows the header of %s',
    async (format) => {
      const hook = await hookOf({ format });
      const visit = (await guarded(hook))((await hook.sign({ body: '{}' })).headers);
      visit.write(Buffer.from('{}'));
      visit.end();
      expect(await visit.status).toBe(200);
    },
  );
});

test('the raw route refuses a request with no signature before its body comes', async () => {
  const { path } = await addWebhook(node.api);
  const upload = uploadTo(`${node.url}${path}/verify/raw`, { authorization: `Bearer ${ADMIN_KEY}` });
  const [response] = await once(upload, 'response');
  expect(await json(response)).toMatchObject({ valid: false, code: 'malformed' });
});
