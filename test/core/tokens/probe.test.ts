import { expect, test } from 'vitest';
import { UsageWriter } from '../../../src/core/usage/usage-writer.js';
import { nodeForFile, SECOND } from '../../support/node.js';
import { addCaller, addIssuer, addPortal, addWebhook, concernsOf, KINDS } from '../../support/owners.js';

const node = nodeForFile();

test.each(KINDS)(
  '$kind: a probe is signed by the staged key, and is not the other side switching',
  async ({ add, fields }) => {
    const { api, app } = node;
    const { path, label, sign, verify } = await add(api);
    await api.post(`${path}/keys`);
    const { token } = await sign({ ...fields, keyVersion: 2 });
    expect(await verify({ ...fields, token })).toMatchObject({ valid: true, keyVersion: 2 });
    await app.get(UsageWriter).flush();
    const { items } = await api.get(`${path}/keys`);
    expect(items[1]).toMatchObject({ standing: 'awaits_other_side', usage: { signed: 1, verified: 1 } });
    expect(await concernsOf(api, label)).toMatchObject([
      { detail: 'Key 2 is staged, and waits for a person.' },
    ]);
    expect((await sign(fields)).keyVersion).toBe(1);
  },
);

test('each item of a batch needs rotate and a staged key, and a key that failed its probe can be given up', async () => {
  const { api } = node;
  const { path, label } = await addPortal(api);
  await api.post(`${path}/rotate`);
  await api.post(`${path}/keys`);
  const items = [null, 1, 2, 3, 4, 0].map((keyVersion) => ({ user: 'ada', keyVersion }));
  const results = async (...actions) =>
    (await (await addCaller(api, actions, label)).api.post(`${path}/sign/batch`, { items })).results.map(
      ({ keyVersion, error }) => keyVersion ?? error.code,
    );
  expect(await results('sign')).toEqual([2, ...Array(4).fill('forbidden'), 'invalid_request']);
  expect(await results('sign', 'rotate')).toEqual([
    2,
    'invalid_state',
    'invalid_state',
    3,
    'invalid_state',
    'invalid_request',
  ]);
  const rotator = await addCaller(api, ['rotate'], label);
  expect(await rotator.api.outcome('POST', `${path}/sign`, items[3])).toBe('403 forbidden');
  expect(await api.outcome('POST', `${path}/keys/3/disable`)).toBe('200');

  const open = await addPortal(api, { public: true });
  expect(await api.outcome('POST', `${open.path}/sign`, { keyVersion: 1 })).toBe('409 invalid_state');
});

test("a webhook's probe has no old key's signature", async () => {
  const { path, sign } = await addWebhook(node.api);
  await node.api.post(`${path}/rotate`);
  await node.api.post(`${path}/keys`);
  expect((await sign({ body: '{}', keyVersion: 3 })).keyVersions).toEqual([3]);
});

test('a key pair signs a probe from the moment that it could be promoted', async () => {
  const { api, clock } = node;
  const { path, sign } = await addIssuer(api);
  clock.advance(SECOND);
  const { kid, timetable } = await api.post(`${path}/keys`);
  const input = { audience: 'orders', keyVersion: 2 };
  clock.set(Date.parse(timetable.signsFrom) - 1);
  expect(await api.outcome('POST', `${path}/sign`, input)).toBe('409 not_published_yet');
  clock.advance(1);
  expect(await sign(input)).toMatchObject({ keyVersion: 2, kid });
});
