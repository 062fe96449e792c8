import { afterEach, describe, expect, test, vi } from 'vitest';
import { DAY, nodeForFile, START } from '../../support/node.js';
import { addApplication, addComponent, addPortal } from '../../support/owners.js';
import {
  base64,
  claimsJson,
  componentToken,
  endpointHash,
  hmac,
  portalToken,
} from '../../support/reference.js';

const node = nodeForFile();
const secret = 'test-secret';

afterEach(() => {
  node.clock.set(START);
  vi.unstubAllEnvs();
});

describe.each(['json', 'base64'])('a component token signed over the %s', (signedOver) => {
  const tokenOf = (json) => `${base64(json)}.${hmac(secret, signedOver === 'json' ? json : base64(json))}`;
  // One with "+", "/" and padding in both halves, so that every mangling changes both.
  const token = Array.from({ length: 500 }, (_, n) =>
    tokenOf(claimsJson(START, { n, pad: '>>>???>>>' })),
  ).find((candidate) =>
    candidate.split('.').every((half) => /\+/.test(half) && /\//.test(half) && /=/.test(half)),
  );
  const urlSafe = token.replaceAll('+', '-').replaceAll('/', '_');

  test.each([
    ['with spaces for +', token.replaceAll('+', ' ')],
    ['still percent-encoded', encodeURIComponent(token)],
    ['percent-encoded after + became a space', encodeURIComponent(token.replaceAll('+', ' '))],
    ['without padding', token.replaceAll('=', '')],
    ['in the URL-safe alphabet', urlSafe],
    ['URL-safe without padding', urlSafe.replaceAll('=', '')],
    ['with whitespace around it', ` \t${token.replaceAll('+', ' ')}\r\n`],
  ])('verifies %s', async (_name, mangled) => {
    expect(await (await addComponent(node.api, { secret, signedOver })).fate({ token: mangled })).toBe(
      'valid',
    );
  });

  test.each([
    ['a short signature', `${token.split('.')[0]}.${base64(Buffer.alloc(31))}`],
    ['junk in the data', `e!${token.slice(1)}`],
    ['junk after the signature', `${token}!`],
    ['more padding', `${token}=`],
    ['a line break inside', `${token.slice(0, 76)}\n${token.slice(76)}`],
    ['no signature', token.split('.')[0]],
    ['no data', `.${token.split('.')[1]}`],
    ['a third part', `${token}.${token.split('.')[1]}`],
    ...[
      '[]',
      'null',
      '"text"',
      '{',
      '{}',
      claimsJson('soon'),
      claimsJson(START, { permissions: ['SITE_OWNER'] }),
    ].map((json) => [`the signed data ${json.slice(0, 8)}`, tokenOf(json)]),
  ])('is malformed with %s', async (_name, broken) => {
    expect(await (await addComponent(node.api, { secret, signedOver })).fate({ token: broken })).toBe(
      'malformed',
    );
  });
});

test("another issuer's JSON verifies as the bytes that it sent", async () => {
  const json = `{ "permissions" : null,\n "sitedomain": "a.example\\/x", "name": "M\\u00FCller 😀", "signdate": ${START}, "instanceid": "abc", "more": {"a": [1]} }`;
  const component = await addComponent(node.api, { secret });
  expect((await component.verify({ token: componentToken(secret, json) })).claims).toEqual({
    permissions: null,
    sitedomain: 'a.example/x',
    name: 'Müller 😀',
    signdate: START,
    instanceid: 'abc',
    more: { a: [1] },
  });
});

test.each([
  ['NOT_SITE_OWNER', 'permission_required'],
  ['SITE_OWNERS', 'permission_required'],
  ['site_owner', 'permission_required'],
  [null, 'permission_required'],
  [undefined, 'permission_required'],
  ['OTHER,SITE_OWNER', 'valid'],
])('the permissions %s at the settings endpoint: %s', async (permissions, fate) => {
  const component = await addComponent(node.api, { secret });
  expect(
    await component.fate({
      token: componentToken(secret, claimsJson(START, { permissions })),
      endpoint: 'settings',
    }),
  ).toBe(fate);
});

test('hex digests pass in either case, and ids, days and values as integers', async () => {
  const portal = await addPortal(node.api, { secret, portalId: 12345 });
  const application = await addApplication(node.api, { secret }, { e: { includeInHash: ['a', 'b'] } });
  for (const [owner, token, fields] of [
    [portal, portalToken(secret, '12345müller20807'), { user: 'müller', expires: 20807 }],
    [portal, portalToken(secret, '12345471120807'), { user: 4711, expires: '20807' }],
    [application, endpointHash(secret, 'e0-1||2live'), { endpoint: 'e', parameters: { a: 0, b: [-1, '2'] } }],
  ]) {
    expect((await owner.sign(fields)).token).toBe(token);
    const fates = await Promise.all(
      [token.toUpperCase(), ` ${token}\n`, token.slice(2), `${token}00`, `${token.slice(1)}g`].map((sent) =>
        owner.fate({ ...fields, token: sent }),
      ),
    );
    expect(fates).toEqual(['valid', 'valid', 'malformed', 'malformed', 'malformed']);
  }
  for (const a of [1.5, 2 ** 53]) {
    expect(
      await node.api.outcome('POST', `${application.path}/sign`, { endpoint: 'e', parameters: { a, b: '' } }),
    ).toBe('400 invalid_request');
  }
});

test.each(['Pacific/Kiritimati', 'America/Los_Angeles'])(
  'the day turns at UTC midnight on a server in %s',
  async (zone) => {
    vi.stubEnv('TZ', zone);
    expect(new Date(START).getTimezoneOffset()).not.toBe(0);
    const portal = await addPortal(node.api, { secret });
    node.clock.set(20808 * DAY - 1);
    const { token } = await portal.sign({ user: 'u' });
    node.clock.advance(1);
    expect([token, (await portal.sign({ user: 'u' })).token]).toEqual([
      portalToken(secret, '12345u20807'),
      portalToken(secret, '12345u20808'),
    ]);
    expect(await portal.verify({ token, user: 'u' })).toMatchObject({ valid: true, expires: 20807 });
  },
);
