import { describe, expect, test } from 'vitest';
import { DAY, nodeForFile, nodeForTest, START } from '../../support/node.js';
import { addPortal, codesOf } from '../../support/owners.js';
import { portalToken } from '../../support/reference.js';

const node = nodeForFile();
const secret = 'GEHEIM';
const TODAY = 20807;
const tokenOf = (text) => portalToken(secret, `12345${text}`);

test('sign returns the values for oxomi.init and a link', async () => {
  const portal = await addPortal(node.api, { secret });
  const token = tokenOf(`a b${TODAY}sales,buyer`);
  expect(await portal.sign({ user: 'a b', roles: ['sales', 'buyer'], path: '/catalog/7' })).toEqual({
    token,
    keyVersion: 1,
    expires: TODAY,
    params: { portal: '12345', user: 'a b', roles: 'sales,buyer', accessToken: token },
    url: `https://oxomi.com/p/12345/catalog/7?user=a%20b&roles=sales%2Cbuyer&accessToken=${token}`,
  });
  expect(await portal.verify({ token, user: 'a b', roles: 'sales,buyer' })).toEqual({
    valid: true,
    keyVersion: 1,
    expires: TODAY,
    authenticated: true,
    user: 'a b',
    roles: ['sales', 'buyer'],
  });
  expect(await node.api.outcome('POST', `${portal.path}/sign`, {})).toBe('400 invalid_request');
});

test('every field has its place in the digest', async () => {
  const portal = await addPortal(node.api, { secret, filters: true });
  const fields = {
    user: 'u',
    roles: 'r',
    filterLang: 'de|en',
    filterCountry: 'at',
    uri: '/service/json/portal/news',
  };
  expect((await portal.sign(fields)).token).toBe(tokenOf(`de|enatu${TODAY}r/service/json/portal/news`));
});

test('a token without a uri passes for any service, and one with a uri only for that', async () => {
  const portal = await addPortal(node.api, { secret });
  expect(await portal.fate({ token: tokenOf(`u${TODAY}`), user: 'u', uri: '/news' })).toBe('valid');
  const token = tokenOf(`u${TODAY}/news`);
  expect(await portal.fate({ token, user: 'u', uri: '/news' })).toBe('valid');
  expect(await portal.fate({ token, user: 'u', uri: '/other' })).toBe('bad_signature');
  expect(await portal.fate({ token, user: 'u' })).toBe('bad_signature');
});

describe.each([0, 1, 30])('with a tolerance of %i days', (toleranceDays) => {
  test('verify tries just the days within it', async () => {
    const portal = await addPortal(node.api, { secret, toleranceDays });
    const fate = (day, told) =>
      portal.fate({ token: tokenOf(`u${day}`), user: 'u', ...(told && { expires: day }) });
    for (const day of [TODAY - toleranceDays, TODAY + toleranceDays])
      expect([await fate(day), await fate(day, true)]).toEqual(['valid', 'valid']);
    const [early, late] = [TODAY - toleranceDays - 1, TODAY + toleranceDays + 1];
    expect([await fate(early), await fate(early, true)]).toEqual(['bad_signature', 'expired']);
    expect([await fate(late), await fate(late, true)]).toEqual(['bad_signature', 'not_yet_valid']);
  });

  test('sign takes any past day of five digits, and no day beyond it', async () => {
    const { path } = await addPortal(node.api, { toleranceDays });
    const sign = (expires) => node.api.outcome('POST', `${path}/sign`, { user: 'u', expires });
    expect([
      await sign(10000),
      await sign(TODAY + toleranceDays),
      await sign(TODAY + toleranceDays + 1),
    ]).toEqual(['200', '200', '400 invalid_request']);
  });
});

test.each([0, 7, '7', 1000, 9999, TODAY + 2, 100_000, START / 1000])(
  'sign refuses expires %j, and says what a day number is',
  async (expires) => {
    const { path } = await addPortal(node.api);
    const { status, body } = await node.api.call('POST', `${path}/sign`, { user: 'admin2', expires });
    expect([status, body.code]).toEqual([400, 'invalid_request']);
    expect(body.detail).toMatch(/five digits.*days since 1970.*Today is 20807/);
  },
);

test('a verify that is given a short expires does not pass a longer user', async () => {
  const portal = await addPortal(node.api, { secret });
  expect(await portal.fate({ token: tokenOf(`admin${TODAY}`), user: 'admin20', expires: 807 })).toBe(
    'expired',
  );
});

describe('a public portal', () => {
  test('passes an empty or matching token, but vouches for nobody', async () => {
    const portal = await addPortal(node.api, { public: true });
    expect(portal).not.toHaveProperty('secret');
    expect(await portal.verify({ token: '' })).toMatchObject({
      valid: true,
      authenticated: false,
      user: null,
      roles: [],
    });
    expect(await portal.fate({ token: 'a'.repeat(32) })).toBe('bad_signature');
    expect(await portal.fate({ token: portalToken('', `12345admin${TODAY}`), user: 'admin' })).toBe(
      'permission_required',
    );
    expect(await portal.fate({ token: '', roles: ['boss'] })).toBe('permission_required');
    expect(await node.api.outcome('POST', `${portal.path}/sign`, { user: 'admin' })).toBe(
      '400 invalid_request',
    );
  });

  test('has no keys, and stays public', async () => {
    const { path, states } = await addPortal(node.api, { public: true });
    expect(await states()).toEqual([]);
    expect(await node.api.outcome('POST', `${path}/rotate`)).toBe('409 no_keyring');
    expect(await node.api.outcome('PATCH', path, { public: false })).toBe('400 invalid_request');
    expect(
      await node.api.outcome('POST', '/v1/portals', { name: 'x', portalId: '1', public: true, secret }),
    ).toBe('400 invalid_request');
  });

  test('is the only kind that passes an empty or secretless token', async () => {
    const portal = await addPortal(node.api);
    expect(await portal.fate({ token: '' })).toBe('malformed');
    expect(await portal.fate({ token: portalToken('', `12345${TODAY}`) })).toBe('bad_signature');
  });
});

describe('fields that could be read in another way', () => {
  test.each([
    ['a day and a comma in the user', { user: `admin${TODAY}boss,` }, `admin${TODAY}boss,${TODAY}`],
    [
      'a day and a slash in the user',
      { user: `admin${TODAY}boss/catalog/` },
      `admin${TODAY}boss/catalog/${TODAY}`,
    ],
    ['a day among the roles', { user: 'admin', roles: `boss,${TODAY}` }, `admin${TODAY}boss,${TODAY}`],
    ['a day within a role', { user: 'admin', roles: `boss${TODAY}` }, `admin${TODAY}boss${TODAY}`],
    ['a filter taken from the user', { user: 'admin', filterLang: 'de' }, `deadmin${TODAY}`],
    ['a uri taken into a role', { user: 'u', roles: 'sales/news' }, `u${TODAY}sales/news`],
    ['a role taken into the uri', { user: 'u', roles: 'admin', uri: 'istrator' }, `u${TODAY}administrator`],
    ['a role that starts with a digit', { user: 'u', roles: '7up' }, `u${TODAY}7up`],
    ['two roles in one item', { user: 'u', roles: ['sales,boss'] }, `u${TODAY}sales,boss`],
  ])('%s is refused, though the digest matches', async (_name, fields, text) => {
    const portal = await addPortal(node.api, { secret });
    expect(await node.api.outcome('POST', `${portal.path}/sign`, fields)).toBe('400 ambiguous_fields');
    expect(await portal.fate({ ...fields, token: tokenOf(text) })).toBe('ambiguous_fields');
  });

  test.each([
    [TODAY - 2, false],
    [TODAY - 1, true],
    [TODAY + 3650, true],
    [TODAY + 3700, false],
  ])('a user that holds %i warns: %s, and strictUsers then refuses', async (number, warns) => {
    const portal = await addPortal(node.api);
    const input = { user: `customer9${number}` };
    expect(codesOf(await portal.sign(input))).toEqual(warns ? ['ambiguous_fields'] : []);
    await node.api.patch(portal.path, { strictUsers: true });
    expect(await node.api.outcome('POST', `${portal.path}/sign`, input)).toBe(
      warns ? '400 ambiguous_fields' : '200',
    );
  });

  test('the guard reaches as far back as the tolerance does', async () => {
    const { path } = await addPortal(node.api, { toleranceDays: 30 });
    expect(await node.api.outcome('POST', `${path}/sign`, { user: `admin${TODAY - 30}boss,` })).toBe(
      '400 ambiguous_fields',
    );
  });

  test('strictRoles can be turned off, and takes letters of any script', async () => {
    const portal = await addPortal(node.api, { secret });
    expect((await portal.sign({ user: 'u', roles: 'Ärzte' })).token).toBe(tokenOf(`u${TODAY}Ärzte`));
    await node.api.patch(portal.path, { strictRoles: false });
    expect((await portal.sign({ user: 'u', roles: '4711/a' })).token).toBe(tokenOf(`u${TODAY}4711/a`));
  });
});

/** "signs", "warns" or the refusal */
async function signing({ path }, fields) {
  const { status, body } = await node.api.call('POST', `${path}/sign`, fields);
  return status !== 200 ? body.code : codesOf(body).includes('ambiguous_fields') ? 'warns' : 'signs';
}

describe('a day number that runs from the user into expires', () => {
  test.each([
    ['admin2081', TODAY, 'ambiguous_fields'], // 20812
    ['admin208', TODAY, 'ambiguous_fields'], // 20820
    ['2081', TODAY, 'ambiguous_fields'],
    ['admin2117', TODAY, 'ambiguous_fields'], // 21172, in 365 days
    ['admin2081', TODAY - 1, 'ambiguous_fields'],
    ['admin2', 10000, 'ambiguous_fields'], // 21000
    ['admin20', 16646, 'signs'], // 20166
    ['admin2118', TODAY, 'warns'],
    ['user21', TODAY, 'warns'], // 21208
    ['user2', TODAY, 'warns'], // 22080
    ['admin2080', TODAY, 'signs'], // 20802, which is over
    ['user1', TODAY, 'signs'],
    ['user3', TODAY, 'signs'],
  ])('%s on day %i under strictUsers: %s', async (user, expires, outcome) => {
    const portal = await addPortal(node.api, { secret });
    const fields = { user, roles: 'a,b', expires };
    expect(await signing(portal, fields)).toBe(outcome === 'signs' ? 'signs' : 'warns');
    await node.api.patch(portal.path, { strictUsers: true });
    expect(await signing(portal, fields)).toBe(outcome);
  });

  test('is refused by verify under strictUsers alone, whether or not it is given expires', async () => {
    const portal = await addPortal(node.api, { secret });
    const fate = (user, more = {}) =>
      portal.fate({ token: tokenOf(`${user}${TODAY}a,b`), user, roles: 'a,b', ...more });
    expect(await fate('admin2081')).toBe('valid');
    await node.api.patch(portal.path, { strictUsers: true });
    expect(await fate('admin2081')).toBe('ambiguous_fields');
    expect(await fate('admin2081', { expires: TODAY })).toBe('ambiguous_fields');
    expect(await fate('admin2081', { uri: '/news' })).toBe('ambiguous_fields');
    expect(await fate('user2')).toBe('valid');
  });

  test('does not stop a token that was signed just before that day came within a year', async () => {
    const { api, clock } = await nodeForTest();
    const portal = await addPortal(api, { strictUsers: true });
    clock.set((21208 - 366) * DAY);
    const { token } = await portal.sign({ user: 'user21' });
    clock.advance(DAY);
    expect(await portal.fate({ token, user: 'user21' })).toBe('valid');
    expect(await api.outcome('POST', `${portal.path}/sign`, { user: 'user21' })).toBe('400 ambiguous_fields');
  });
});

describe('a day number in a uri', () => {
  test.each([
    ['bob20797/item/', {}],
    ['bob20797sales,buyer/item/', {}],
    ['20797/item/', {}],
    [`bob${TODAY - 3650}/item/`, {}],
    ['bob207974711/item/', { strictRoles: false }],
  ])('does not make an old token that of the user %s', async (user, settings) => {
    const portal = await addPortal(node.api, { secret, ...settings });
    const fields = { user, roles: 'admin' };
    expect(await portal.fate({ ...fields, token: tokenOf(`${user}${TODAY}admin`) })).toBe('ambiguous_fields');
    expect(await signing(portal, fields)).toBe('ambiguous_fields');
  });

  test.each([
    ['/item/20817admin', TODAY, 'warns'],
    ['/item/20817,admin', TODAY, 'warns'],
    ['/item/20807admin', TODAY - 10, 'ambiguous_fields'],
    ['/item/20807', 12000, 'ambiguous_fields'],
    ['/item/20700admin', TODAY - 10, 'signs'],
  ])('%s on day %i: %s', async (uri, expires, outcome) => {
    expect(await signing(await addPortal(node.api), { user: 'bob', uri, expires })).toBe(outcome);
  });
});

test.each([
  { user: 'sales/ada' },
  { user: 'K10442/ada' },
  { user: 'K20000-1/ada' },
  { user: 'shop/K20000' },
  { user: 'K20000, Ada' },
  { user: 'ada', uri: '/catalog/20817' },
  { user: 'ada', uri: '/catalog/21000/page/20807.json' },
])('%j signs and verifies under the strict settings', async (fields) => {
  const portal = await addPortal(node.api, { secret, strictUsers: true });
  expect(await signing(portal, fields)).toBe('signs');
  const token = tokenOf(`${fields.user}${TODAY}${fields.uri ?? ''}`);
  expect(await portal.fate({ ...fields, token })).toBe('valid');
});
