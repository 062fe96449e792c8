import { createHmac } from 'node:crypto';
import * as octokit from '@octokit/webhooks-methods';
import fc from 'fast-check';
import { Webhook } from 'standardwebhooks';
import Stripe from 'stripe';
import { describe, expect, test } from 'vitest';
import { UsageWriter } from '../../../src/core/usage/usage-writer.js';
import { signWebhook, verifyWebhook } from '../../../src/formats/index.js';
import { cliFor } from '../../support/cli.js';
import { nodeForFile, nodeForTest, START, stillClock } from '../../support/node.js';
import { addWebhook, concernsOf } from '../../support/owners.js';

// The vendors' libraries go by the real time.
const node = nodeForFile({ clock: { now: Date.now } });
const BODY = '{"id":"evt_1","name":"Müller & Söhne/2"}';
const now = () => String(Math.floor(Date.now() / 1000));
const mac = (key, text, encoding = 'hex') => createHmac('sha256', key).update(text).digest(encoding);
const succeeds = (check) =>
  Promise.resolve()
    .then(check)
    .then(
      () => true,
      () => false,
    );

/** Each format's other side: its vendor's library, or a calculation from its description. */
const PEERS = {
  standard: {
    sign: (secret, body, time = now()) => ({
      'Webhook-Id': 'msg_1',
      'Webhook-Timestamp': time,
      'Webhook-Signature': new Webhook(secret).sign('msg_1', new Date(time * 1000), body),
    }),
    accepts: (secret, body, headers) => succeeds(() => new Webhook(secret).verify(body, headers)),
  },
  stripe: {
    sign: (secret, payload, time = now()) => ({
      'stripe-signature': Stripe.webhooks.generateTestHeaderString({
        payload,
        secret,
        timestamp: Number(time),
      }),
    }),
    accepts: (secret, body, headers) =>
      succeeds(() => Stripe.webhooks.constructEvent(body, headers['Stripe-Signature'], secret)),
  },
  github: {
    sign: async (secret, body) => ({ 'x-hub-signature-256': await octokit.sign(secret, body) }),
    accepts: (secret, body, headers) => octokit.verify(secret, body, headers['X-Hub-Signature-256']),
  },
  slack: {
    sign: (secret, body, time = now()) => ({
      'x-slack-request-timestamp': time,
      'x-slack-signature': `v0=${mac(secret, `v0:${time}:${body}`)}`,
    }),
    accepts: (secret, body, headers) =>
      headers['X-Slack-Signature'] ===
      `v0=${mac(secret, `v0:${headers['X-Slack-Request-Timestamp']}:${body}`)}`,
  },
  shopify: {
    sign: (secret, body) => ({ 'x-shopify-hmac-sha256': mac(secret, body, 'base64') }),
    accepts: (secret, body, headers) => headers['X-Shopify-Hmac-Sha256'] === mac(secret, body, 'base64'),
  },
};

test('the published values are reproduced', async () => {
  const { api } = await nodeForTest({ clock: stillClock(1614265330_000) });
  const standard = await addWebhook(api, { secret: 'whsec_MfKQ9r8GKYqrTwjUPD8ILPZIo2LaLaSw' });
  const [id, body] = ['msg_p5jXN8AQM9LWM0D4loKWxJek', '{"test": 2432232314}'];
  const { token } = await standard.sign({ id, body });
  expect(token).toBe('v1,g0hM9SsE+OTPJTGt/tmIKtSyZlE3uFJELVlNIOLJ1OE=');
  const headers = {
    'svix-id': id,
    'svix-timestamp': 1614265330,
    'SVIX-SIGNATURE': [`v1a,AAAA ${token}`],
    cookie: { any: 1 },
  };
  expect(await standard.verify({ body, headers })).toEqual({
    valid: true,
    keyVersion: 1,
    id,
    timestamp: 1614265330,
  });
  const github = await addWebhook(api, { format: 'github', secret: "It's a Secret to Everybody" });
  expect((await github.sign({ body: 'Hello, World!' })).token).toBe(
    'sha256=757107ea0eb2509fc211221cce984b8a37570b6d7586c22c46f4379c8b043e17',
  );
});

describe.each(Object.keys(PEERS))('%s', (format) => {
  const peer = PEERS[format];

  test('the other side accepts what Keyloft and keyloft/formats sign, and they what it signs', async () => {
    const { secret, sign, fate, path } = await addWebhook(node.api, { format });
    const { headers } = await sign({ body: BODY });
    const accepted = [
      [BODY, headers],
      [BODY, signWebhook(format, secret, BODY)],
      [`${BODY} `, headers],
    ].map((sent) => peer.accepts(secret, ...sent));
    expect(await Promise.all(accepted)).toEqual([true, true, false]);
    const theirs = await peer.sign(secret, BODY);
    expect([
      await fate({ body: BODY, headers: theirs }),
      await fate({ body: `${BODY} `, headers: theirs }),
    ]).toEqual(['valid', 'bad_signature']);
    expect((await node.api.post(`${path}/verify/raw`, BODY, theirs)).valid).toBe(true);
    expect([BODY, ''].map((body) => verifyWebhook(format, secret, body, theirs).valid)).toEqual([
      true,
      false,
    ]);
    expect((await addWebhook(node.api, { format, secret })).warnings).toBeUndefined();
  });

  test('no header makes verify or explain fail, or pass', async () => {
    const { secret, path } = await addWebhook(node.api, { format });
    const headers = await peer.sign(secret, BODY);
    const property = fc.asyncProperty(
      fc.constantFrom(...Object.keys(headers)),
      fc.oneof(fc.string(), fc.jsonValue()),
      async (name, value) => {
        expect(
          (await node.api.post(`${path}/explain`, { body: BODY, headers: { ...headers, [name]: value } }))
            .valid,
        ).toBe(false);
      },
    );
    await fc.assert(property, { numRuns: 25 });
  });
});

test.each(['standard', 'stripe', 'slack'])(
  '%s: a timestamp holds within the tolerance, both ways',
  async (format) => {
    const { api } = await nodeForTest();
    const { secret, fate } = await addWebhook(api, { format });
    const fates = [-301, -300, 300, 301].map((offset) =>
      fate({ body: BODY, headers: PEERS[format].sign(secret, BODY, String(START / 1000 + offset)) }),
    );
    expect(await Promise.all(fates)).toEqual(['expired', 'valid', 'valid', 'not_yet_valid']);
  },
);

test('the start of a body cannot pass for the timestamp by way of a dot in the id', async () => {
  const { sign, fate } = await addWebhook(node.api);
  const { headers } = await sign({ id: 'a', body: `${now()}.rest` });
  expect(
    await fate({ body: 'rest', headers: { ...headers, 'webhook-id': `a.${headers['webhook-timestamp']}` } }),
  ).toBe('malformed');
  await expect(sign({ id: 'a.b', body: '' })).rejects.toThrow(/400.*no dot/);
});

test.each(['standard', 'stripe'])(
  "%s: through a sender's rotation, receivers with either secret accept, and the old key goes idle",
  async (format) => {
    const { secret, sign, path } = await addWebhook(node.api, { format });
    const fresh = await node.api.post(`${path}/rotate`);
    const accepted = async () => {
      const { headers, keyVersions } = await sign({ body: BODY });
      return [
        keyVersions,
        ...(await Promise.all(
          [secret, fresh.secret].map((held) => PEERS[format].accepts(held, BODY, headers)),
        )),
      ];
    };
    expect(await accepted()).toEqual([[2, 1], true, true]);
    expect(await cliFor(node).output(`key list ${path.slice(4)}`)).toMatch(/no evidence.*Ask the receiver/);
    await node.api.post(`${path}/keys/1/disable`);
    expect(await accepted()).toEqual([[2], false, true]);
  },
);

test.each(['standard', 'stripe'])(
  '%s: an old key signs too until its grace ends, and no longer',
  async (format) => {
    const { api, clock } = await nodeForTest();
    const { sign, path } = await addWebhook(api, { format });
    await api.post(`${path}/rotate`, { graceSeconds: 60 });
    const signers = async () => {
      const { keyVersions, token } = await sign({ body: BODY });
      return [keyVersions, token.match(/v1[,=]/g).length];
    };
    clock.advance(59_999);
    expect(await signers()).toEqual([[2, 1], 2]);
    clock.advance(1);
    expect(await signers()).toEqual([[2], 1]);
  },
);

test('a receiver is told to promote once the provider has switched, and no policy replaces its secret', async () => {
  const { path, label, verify } = await addWebhook(node.api, {
    format: 'stripe',
    secret: 'whsec_the one that Stripe issued',
  });
  await node.api.post(`${path}/keys`, { secret: 'whsec_the next that Stripe issued' });
  const advice = async () => {
    await node.app.get(UsageWriter).flush();
    return `${(await concernsOf(node.api, label))[0].detail} ${await cliFor(node).output(`key list ${label}`)}`;
  };
  expect(await advice()).not.toContain('switched');
  expect(
    (await verify({ body: BODY, headers: PEERS.stripe.sign('whsec_the next that Stripe issued', BODY) }))
      .keyVersion,
  ).toBe(2);
  expect(await advice()).toMatch(/has switched[^]*has switched. Promote it/);
  await verify({ body: BODY, headers: PEERS.stripe.sign('whsec_the one that Stripe issued', BODY) });
  expect(await advice()).not.toContain('switched');
  await node.api.post(`${path}/keys/2/promote`);
  await node.api.post(`${path}/keys`);
  expect((await node.api.put(`${path}/rotation-policy`, { promoteAfterSeconds: 0 })).nextStep.blockedBy).toBe(
    'needs_import',
  );
});

test('a sender is told to promote before the receiver swaps its secret, where two signatures allow that', async () => {
  const remedyFor = async (format) => {
    const { path, label } = await addWebhook(node.api, { format });
    await node.api.post(`${path}/keys`);
    return (await concernsOf(node.api, label))[0].remedy;
  };
  expect(await remedyFor('standard')).toMatch(/promote .* first/);
  expect(await remedyFor('github')).toMatch(/^Once the other side accepts/);
});

test('a replayed webhook under a disabled key is expired, and no reason to enable that key', async () => {
  const { path, label, secret, fate } = await addWebhook(node.api);
  await node.api.post(`${path}/rotate`);
  await node.api.post(`${path}/keys/1/disable`);
  expect(await fate({ body: BODY, headers: PEERS.standard.sign(secret, BODY, now() - 3600) })).toBe(
    'expired',
  );
  expect(await concernsOf(node.api, label)).toEqual([]);
});

const KEY = Buffer.alloc(24, 'key');
const SECRET = `whsec_${KEY.toString('base64')}`;
const standard = (key, body, time = now()) => ({
  'webhook-id': 'a',
  'webhook-timestamp': time,
  'webhook-signature': `v1,${mac(key, `a.${time}.${body}`, 'base64')}`,
});

test.each([
  ['body_rewritten', 'standard', standard(KEY, JSON.stringify(JSON.parse(BODY), null, 2))],
  ['body_rewritten', 'standard', standard(KEY, '{"id": "evt_1", "name": "M\\u00fcller & S\\u00f6hne/2"}')],
  ['final_newline', 'standard', standard(KEY, `${BODY}\n`)],
  ['line_ends', 'standard', standard(KEY, 'a\r\nb'), 'a\nb'],
  ['secret_prefix', 'standard', standard(SECRET, BODY)],
  ['secret_prefix', 'standard', standard(SECRET.slice(6), BODY)],
  ['secret_prefix', 'standard', standard(Buffer.from(SECRET, 'base64'), BODY)],
  ['secret_prefix', 'stripe', PEERS.stripe.sign(SECRET.slice(6), BODY)],
  ['secret_prefix', 'stripe', { 'stripe-signature': `t=1,v1=${mac(KEY, `1.${BODY}`)}` }],
  ['secret_newline', 'shopify', PEERS.shopify.sign(`${SECRET}\n`, BODY)],
  ['time_in_milliseconds', 'standard', standard(KEY, BODY, String(Date.now()))],
  ['other_format', 'github', PEERS.stripe.sign(SECRET, BODY)],
])('explain finds %s for %s', async (cause, format, headers, body = BODY) => {
  const { path } = await addWebhook(node.api, { format, secret: SECRET });
  expect((await node.api.post(`${path}/explain`, { body, headers })).causes).toMatchObject([{ code: cause }]);
});

test('a standard secret is one key in any spelling', async () => {
  const { path } = await addWebhook(node.api, { secret: SECRET });
  for (const fields of [{ secret: SECRET.slice(6) }, { secret: KEY.toString('hex'), secretEncoding: 'hex' }])
    expect(await node.api.outcome('POST', `${path}/keys`, fields)).toBe('409 duplicate_secret');
  expect(await node.api.outcome('POST', `${path}/keys`, { secret: 'whsec_not base64!' })).toBe(
    '400 invalid_request',
  );
});
