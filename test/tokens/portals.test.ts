import { describe, expect, test } from 'vitest';
import { nodeForFile } from '../support/node.js';
import { addPortal, codesOf } from '../support/owners.js';
import { portalToken } from '../support/reference.js';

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

  test('sign takes any past day, and no day beyond it', async () => {
    const { path } = await addPortal(node.api, { toleranceDays });
    const sign = (expires) => node.api.outcome('POST', `${path}/sign`, { user: 'u', expires });
    expect([await sign(0), await sign(TODAY + toleranceDays), await sign(TODAY + toleranceDays + 1)]).toEqual(
      ['200', '200', '400 invalid_request'],
    );
  });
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
