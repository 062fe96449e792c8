import { createHmac } from 'node:crypto';
import { once } from 'node:events';
import { request } from 'node:http';
import { json } from 'node:stream/consumers';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { HOUR, nodeForFile } from '../../support/node.js';
import { addCaller, addComponent, addIssuer, addWebhook, SITE } from '../../support/owners.js';

const node = nodeForFile();
const inAnHour = () => ({ expiresAt: new Date(node.clock.now() + HOUR).toISOString() });

describe('a batch that is under way', () => {
  const signed = async ({ path }) =>
    (await node.api.get(`${path}/usage`)).items.reduce((sum, { signed }) => sum + signed, 0);

  async function running() {
    const issuer = await addIssuer(node.api, { algorithm: 'RS256' });
    const caller = await addCaller(node.api, ['sign'], '*', inAnHour());
    const items = Array(1000).fill({ audience: 'orders' });
    const answer = caller.api.call('POST', `${issuer.path}/sign/batch`, { items });
    while ((await signed(issuer)) === 0);
    return { issuer, caller, callerPath: `/v1/callers/${caller.name}`, answer };
  }

  test.each([
    ['its caller is deleted', 401, ({ callerPath }) => node.api.delete(callerPath)],
    ['its grant is removed', 403, ({ callerPath }) => node.api.patch(callerPath, { grants: [] })],
    [
      'its API key is replaced',
      401,
      ({ callerPath }) => node.api.post(`${callerPath}/rotate`, { graceSeconds: 0 }),
    ],
    ['its API key expires', 401, () => node.clock.advance(HOUR)],
  ])('stops signing and hands out nothing once %s', async (_name, status, change) => {
    const batch = await running();
    await change(batch);
    const before = await signed(batch.issuer);
    expect((await batch.answer).status).toBe(status);
    // One may have been with another thread.
    expect(await signed(batch.issuer)).toBeLessThanOrEqual(before + 1);
  });

  test('hands out nothing once its owner is deleted', async () => {
    const { issuer, answer } = await running();
    await node.api.delete(`${issuer.path}?force=true`);
    expect((await answer).body.code).toBe('not_found');
  });

  test('hands out nothing once the node is stale', async () => {
    const { answer } = await running();
    let time = Date.now();
    const racing = vi.spyOn(Date, 'now').mockImplementation(() => (time += HOUR));
    const { body } = await answer.finally(() => racing.mockRestore());
    expect(body.code).toBe('unavailable');
  });

  test('hands out no token under a key that has leaked', async () => {
    const { issuer, answer } = await running();
    await node.api.post(`${issuer.path}/rotate`, { disableOthers: true });
    const { results } = (await answer).body;
    expect(results).toHaveLength(1000);
    expect(results.filter(({ keyVersion }) => keyVersion === 1)).toHaveLength(0);
    expect(await issuer.fate({ token: results[0].token, audience: 'orders' })).toBe('valid');
  });

  test('goes on through a change that leaves its rights and its key alone', async () => {
    const { issuer, callerPath, answer } = await running();
    await node.api.patch(callerPath, { expiresAt: null });
    await node.api.post(`${issuer.path}/keys`, {});
    expect((await answer).body.results).toHaveLength(1000);
    expect(await signed(issuer)).toBe(1000);
  });
});

test('an API key that expires while the body arrives is refused on every sort of route', async () => {
  const [component, webhook] = [
    await addComponent(node.api),
    await addWebhook(node.api, { format: 'github' }),
  ];
  const { apiKey } = await addCaller(node.api, ['admin'], '*', inAnHour());
  const fields = { siteDomain: SITE };
  const { token } = await component.sign(fields);
  const bodies = {
    [`${component.path}/sign`]: fields,
    [`${component.path}/sign/batch`]: { items: [fields] },
    [`${component.path}/verify`]: { token },
    [`${component.path}/explain`]: { token },
    [`${component.path}/reissue`]: { token },
    [`${webhook.path}/verify/raw`]: {},
    [`${component.path}/keys/1/reveal`]: {},
    '/v1/callers': { name: 'heir', grants: [] },
    '/v1/notify/test': {},
  };
  const headers = {
    authorization: `Bearer ${apiKey}`,
    'content-type': 'application/json',
    'x-hub-signature-256': `sha256=${createHmac('sha256', webhook.secret).update('{}').digest('hex')}`,
    expect: '100-continue',
  };
  const uploads = Object.keys(bodies).map((path) => request(node.url + path, { method: 'POST', headers }));
  onTestFinished(() => uploads.forEach((upload) => upload.on('error', () => undefined).destroy()));
  await Promise.all(uploads.map((upload) => once(upload, 'continue')));
  node.clock.advance(HOUR);
  for (const upload of uploads) {
    const [response] = await once(upload.end(JSON.stringify(bodies[upload.path])), 'response');
    expect(await json(response), upload.path).toMatchObject({
      status: 401,
      detail: expect.stringContaining('has expired'),
    });
  }
});
