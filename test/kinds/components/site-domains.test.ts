import { createHmac } from 'node:crypto';
import { expect, test } from 'vitest';
import { nodeForFile, START } from '../../support/node.js';
import { addComponent, COMPONENT, SITE, tokenOf } from '../../support/owners.js';

const node = nodeForFile();

const ASCII = 'xn--bcher-kva.example';
const SPELLINGS = [ASCII, 'bücher.example', 'BÜCHER.example', 'bu\u0308cher.example'];

test.each([ASCII, 'Bücher.example'])('every spelling finds the instance registered as %s', async (given) => {
  const component = await addComponent(node.api, { siteDomain: given });
  const { instance } = component;
  expect([component.siteDomain, instance.siteDomain]).toEqual([ASCII, ASCII]);
  const { token } = await component.sign({ siteDomain: ASCII });
  for (const siteDomain of SPELLINGS) {
    const path = `${component.path}/instances/${encodeURIComponent(siteDomain)}`;
    expect([await node.api.get(path), await node.api.put(path, {})]).toEqual([instance, instance]);
    expect((await component.sign({ siteDomain })).token).toBe(token);
    expect(await component.fate({ token, siteDomain })).toBe('valid');
  }
  await node.api.delete(`${component.path}/instances/bücher.example`);
  expect(await component.fate({ token })).toBe('revoked');
});

test("another issuer's token with the Unicode spelling matches, and is reissued", async () => {
  const secret = 'a secret of the other issuer';
  const component = await addComponent(node.api, { siteDomain: `${ASCII}:8443`, secret });
  const json = JSON.stringify({
    instanceid: component.instance.instanceId,
    signdate: String(START),
    sitedomain: 'bücher.example:8443',
  });
  const token = `${Buffer.from(json).toString('base64')}.${createHmac('sha256', secret).update(json).digest('base64')}`;
  expect(await component.fate({ token, siteDomain: `${ASCII}:8443` })).toBe('valid');
  expect((await node.api.post(`${component.path}/reissue`, { token })).valid).toBe(true);
});

test('what only resembles the domain does not match it', async () => {
  const component = await addComponent(node.api, { siteDomain: ASCII });
  const { token } = await component.sign({ siteDomain: ASCII });
  for (const siteDomain of ['bucher.example', 'bücher.example/x', 'bücher.example:1', 'bü%63her.example', ''])
    expect(await component.fate({ token, siteDomain }), siteDomain).toBe('site_mismatch');
});

test.each(['0x7f.1', 'xn--a.example', 'a_b.example:080'])(
  'the ASCII name %s is kept as it is, though a URL parser would change or refuse it',
  async (siteDomain) => {
    const component = await addComponent(node.api, { siteDomain });
    expect(component.instance.siteDomain).toBe(siteDomain);
    expect(await component.fate(await tokenOf(component, { siteDomain }))).toBe('valid');
  },
);

test.each(['a\u2028b.example', 'a／b.example', `${'ü.'.repeat(60)}example`])(
  'a name without an ASCII form is not stored (%#)',
  async (siteDomain) => {
    const { path } = await addComponent(node.api);
    expect([
      await node.api.outcome('POST', '/v1/components', { ...COMPONENT, name: 'bad', siteDomain }),
      await node.api.outcome('PUT', `${path}/instances/${encodeURIComponent(siteDomain)}`, {}),
    ]).toEqual(['400 invalid_request', '400 invalid_request']);
  },
);

test.each(['x', '"', '?'])('entitlements may take 1,536 bytes of %s, and no more', async (character) => {
  const component = await addComponent(node.api);
  const filling = (last) => ({
    entitlements: [...Array(11).fill(128), last].map((n) => character.repeat(n)),
  });
  const put = (body) => node.api.outcome('PUT', `${component.path}/instances/${SITE}`, body);
  expect(filling(117).entitlements.join()).toHaveLength(1536);
  expect([await put(filling(117)), await put(filling(118))]).toEqual(['200', '400 invalid_request']);
  const { renderUrl } = await component.sign({ siteDomain: SITE });
  expect(await component.fate({ token: renderUrl.split('instance=')[1] })).toBe('valid');
});
