import { beforeAll, describe, expect, test } from 'vitest';
import { nodeForFile, START } from '../../support/node.js';
import { addApplication, addComponent, addPortal, HELLO, SITE } from '../../support/owners.js';
import { claimsJson, componentToken } from '../../support/reference.js';

const node = nodeForFile();
const pathAndQuery = (url) => url.replace(/^https:\/\/[^/]+/, '');

/** Keyloft's headers, or the status of a refusal. */
async function ask({ path }, query, uri, method = 'GET') {
  const headers = { ...(uri && { 'x-forwarded-uri': uri }), ...(method && { 'x-forwarded-method': method }) };
  const answer = await node.api.call('GET', `${path}/auth${query}`, undefined, headers);
  return answer.status === 200
    ? Object.fromEntries([...answer.headers].filter(([name]) => name.startsWith('keyloft-')))
    : answer.status;
}

test('a component passes with its claims as percent-encoded headers, even empty ones', async () => {
  const component = await addComponent(node.api, { secret: 's' });
  const token = componentToken(
    's',
    claimsJson(START, {
      instanceid: 'a\r\nX: y',
      sitedomain: SITE,
      permissions: null,
      entitlements: 'größe,\ud800',
    }),
  );
  const uri = `/render?instance=${encodeURIComponent(token)}`;
  expect(await ask(component, `?endpoint=render&siteDomain=${SITE}`, uri, 'POST')).toEqual({
    'keyloft-instance-id': 'a%0D%0AX%3A%20y',
    'keyloft-site-domain': SITE,
    'keyloft-permissions': '',
    'keyloft-entitlements': 'gr%C3%B6%C3%9Fe%2C%EF%BF%BD',
  });
  const queries = [
    '?endpoint=settings',
    '?endpoint=render&siteDomain=other',
    '',
    '?endpoint=render&endpoint=settings',
  ];
  expect(await Promise.all(queries.map((query) => ask(component, query, uri)))).toEqual([403, 403, 400, 400]);
  expect((await node.api.get(`${component.path}/keys`)).items[0].usage).toMatchObject({
    verified: 1,
    refused: 2,
  });
});

test.each([
  '/render/../settings',
  '/render/%2e%2E/settings',
  '/render/..;/settings',
  '/./render',
  '/a%2Fb',
  '/a%252fb',
  '/a%5cb',
  '/a\\b',
  '/render?a=b#',
  '/settings, /render',
])('the path %s is refused, though its token is good', async (path) => {
  const component = await addComponent(node.api);
  const query = `instance=${encodeURIComponent((await component.sign({ siteDomain: SITE })).token)}`;
  expect(await ask(component, '?endpoint=render', `/a..b/.well-known?next=/../%2f&${query}`)).not.toBe(403);
  expect(await ask(component, '?endpoint=render', `${path}${path.includes('?') ? '&' : '?'}${query}`)).toBe(
    403,
  );
});

test('a portal passes GET and HEAD only, also with raw UTF-8 in the query', async () => {
  const portal = await addPortal(node.api);
  const uri = pathAndQuery((await portal.sign({ user: 'müller' })).url);
  const passed = { 'keyloft-user': 'm%C3%BCller', 'keyloft-roles': '' };
  expect(
    await Promise.all(['GET', 'HEAD', 'POST', null].map((method) => ask(portal, '', uri, method))),
  ).toEqual([passed, passed, 403, 403]);
  expect(await ask(portal, '', uri.replace('%C3%BC', '\xc3\xbc'))).toEqual(passed);
  expect(await ask(portal, '', null)).toBe(403);
});

test("an application passes only the proxy's environment, its own path, and no transformed endpoint", async () => {
  const rules = { helloworld: { includeInHash: ['foo'] }, changed: { includeInHash: [], transformed: true } };
  const application = await addApplication(node.api, { baseUrl: 'https://e.example' }, rules);
  const uriFor = async (input) => pathAndQuery((await application.sign(input)).url);
  const [live, preview, changed] = [
    await uriFor(HELLO),
    await uriFor({ ...HELLO, environment: 'preview' }),
    await uriFor({ endpoint: 'changed' }),
  ];
  await node.api.patch(application.path, { baseUrl: null });
  expect(await ask(application, '', live)).toEqual({
    'keyloft-endpoint': 'helloworld',
    'keyloft-environment': 'live',
  });
  expect(await ask(application, '?environment=preview', preview)).toMatchObject({
    'keyloft-environment': 'preview',
  });
  for (const request of [
    ['', preview],
    ['?environment=preview', live],
    ['', changed],
    ['', `/admin${live}`],
    ['', live, 'POST'],
  ]) {
    expect(await ask(application, ...request)).toBe(403);
  }
});

test('a path outside the base path, and a lookalike of a signed parameter, do not pass', async () => {
  const baseUrl = 'https://e.example/base';
  for (const [owner, fields, name] of [
    [await addPortal(node.api, { baseUrl }), { user: 'ada', uri: '/admin' }, 'roles'],
    [await addApplication(node.api, { baseUrl }), HELLO, 'foo'],
  ]) {
    const uri = pathAndQuery((await owner.sign(fields)).url);
    expect(await ask(owner, '', `${uri}&${name}2=x&other[]=x`)).not.toBe(403);
    expect(await ask(owner, '', uri.replace('/base', ''))).toBe(403);
    for (const lookalike of [name.toUpperCase(), `${name}[]`, `${name}%5B0%5D`, `+${name}`, `${name}%00x`])
      expect(await ask(owner, '', `${uri}&${lookalike}=x`), lookalike).toBe(403);
  }
});

describe.each([
  { kind: 'a portal', add: addPortal, fields: { user: 'ada' }, name: 'roles' },
  { kind: 'an application', add: addApplication, fields: HELLO, name: 'foo' },
  { kind: "an application's environment", add: addApplication, fields: HELLO, name: 'environment' },
])('the query of $kind', ({ add, fields, name }) => {
  let owner, uri;
  beforeAll(async () => {
    owner = await add(node.api, { baseUrl: 'https://e.example' });
    uri = pathAndQuery((await owner.sign(fields)).url);
  });
  const hex = name.charCodeAt(0).toString(16);
  const spelled = (pair) => pair.replace('NAME', name).replace('HEX', hex).replace('REST', name.slice(1));

  test.each([
    'NAME[%FF]=x',
    'NAME[\xff]=x',
    'NAME[%]=x',
    '%HEXREST%5B%C3%5D=x',
    'NAME%00%FF=x',
    'NAME%FF=x',
    '%u00HEXREST=x',
    '[NAME]=x',
    '%5BNAME%5D[]=x',
    '[NAME]tail=x',
    '[[NAME=x',
    '[]NAME=x',
    ']NAME=x',
    'NAME]=x',
    'NAME[a=x',
    'NAME[a=b]=x',
    'other=1;NAME=x',
    'other;NAME[]=x',
    'other=1;NAME',
  ])('does not pass with %s, which a backend reads as the signed parameter', async (pair) => {
    expect(await ask(owner, '', `${uri}&${spelled(pair)}`)).toBe(403);
  });

  test.each([
    'other[NAME]=x',
    '[other][NAME]=x',
    'other[%FF]=%FF',
    'gr%F6%DFe=100%',
    'NAME_id=x',
    'NAME.id=x',
    'other=a;b=c',
    'other=NAME',
    'other=1%3BNAME%3Dx',
    '&=&[]=',
  ])('passes with %s', async (pair) => {
    expect(await ask(owner, '', `${uri}&${spelled(pair)}`)).not.toBe(403);
  });

  test('does not pass with a second "?" before a signed name', async () => {
    expect(await ask(owner, '', uri.replace('?', `??${name}=x&`))).toBe(403);
  });

  test('does not pass with a signed parameter beyond the 1000 that a backend reads', async () => {
    expect(await ask(owner, '', uri + '&x'.repeat(1000))).not.toBe(403);
    expect(await ask(owner, '', uri.replace('?', `?${'x&'.repeat(1000)}`))).toBe(403);
  });
});

test('a signed value passes with an encoded semicolon, but not with a bare one, where a backend may cut it', async () => {
  const portal = await addPortal(node.api);
  const uri = pathAndQuery((await portal.sign({ user: 'admin;x' })).url);
  expect(await ask(portal, '', uri)).toMatchObject({ 'keyloft-user': 'admin%3Bx' });
  expect(await ask(portal, '', uri.replace('%3B', ';'))).toBe(403);
});

test('a signed name with brackets, dots or umlauts passes, and its lookalikes do not', async () => {
  const parameters = { 'a[b]': '1', 'c.d': '2', größe: '3' };
  const rules = { e: { includeInHash: Object.keys(parameters) } };
  const application = await addApplication(node.api, { baseUrl: 'https://e.example' }, rules);
  const uri = pathAndQuery((await application.sign({ endpoint: 'e', parameters })).url);
  expect(await ask(application, '', `${uri}&c.e=x&b=x`)).not.toBe(403);
  for (const lookalike of ['[a][b]', 'c_d', 'c[d', 'c.d[%FF]', 'gr%F6%DFe', 'gr%C3%B6%C3%9Fe[%FF]'])
    expect(await ask(application, '', `${uri}&${lookalike}=x`), lookalike).toBe(403);
});

test.each(['/p/999', '/p;x/999', '/;x/p/999', '/%2570/999'])(
  "another portal's path does not pass as %s",
  async (path) => {
    const portal = await addPortal(node.api);
    const { search } = new URL((await portal.sign({ user: 'ada' })).url);
    expect(await ask(portal, '', `/p/12345/100%25${search}`)).not.toBe(403);
    expect(await ask(portal, '', path + search)).toBe(403);
  },
);

test('a public portal needs no token, and vouches for no user', async () => {
  const portal = await addPortal(node.api, { public: true });
  expect(await ask(portal, '', '/p/12345')).toEqual({ 'keyloft-user': '', 'keyloft-roles': '' });
  expect(await ask(portal, '', '/p/12345?user=ada')).toBe(403);
  expect(await ask(await addPortal(node.api), '', '/p/12345')).toBe(403);
});
