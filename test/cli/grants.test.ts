import { expect, test } from 'vitest';
import { grantsText, grantText, parseGrant } from '../../src/cli/grant-syntax.js';
import { edited, lifted } from '../../src/cli/grants.js';

const grants = (text) => (text ? text.split(' ').map(parseGrant) : []);
const edits = (add, remove) => ({ addGrant: grants(add), removeGrant: grants(remove) });

test.each([
  ['read:*/shop-*', undefined],
  [
    'sign:issuers/api:subject=orders:audience=billing,mail-*:ttl=5m',
    { subject: ['orders'], audience: ['billing', 'mail-*'], ttlSeconds: 300 },
  ],
  [
    'sign:issuers/api:audience=https://a.example:8443/?b=c:subject=urn:x:*',
    { audience: ['https://a.example:8443/?b=c'], subject: ['urn:x:*'] },
  ],
  ['sign:components/*:site-domain=*.example.com', { siteDomain: ['*.example.com'] }],
  ['sign:portals/a:roles=', { roles: [] }],
  ['{"actions":["sign"],"on":"portals/a","where":{}}', {}],
  ['{"actions":["sign"],"on":"portals/a","where":{"user":["a,b"]}}', { user: ['a,b'] }],
  ['{"actions":["sign"],"on":"portals/a","where":{"user":["a:roles=b"]}}', { user: ['a:roles=b'] }],
  ['{"actions":["sign"],"on":"portals/a","where":{"night":true}}', { night: true }],
  ['{"actions":["sign"],"on":"portals/a","until":"noon"}', undefined],
])('%s is read, and shown as it was written', (text, where) => {
  expect(parseGrant(text).where).toEqual(where);
  expect(grantText(parseGrant(text))).toBe(text);
});

test.each([
  ['sign:issuers/api:', 'each limit as'],
  ['sign:issuers/api:subject', 'each limit as'],
  ['sign:issuers/api:subject=a:audeince=b', 'each limit as'],
  ['sign:issuers/api:subject=a:subject=b', 'once'],
  ['sign:issuers/api:ttl=300', 'unit'],
  ['{"on":"*"}', 'As JSON'],
])('%s is refused', (text, message) => {
  expect(() => parseGrant(text)).toThrow(message);
});

const LIMITED = 'sign:portals/a:user=x,y';
const LATER = '{"actions":["sign","verify"],"on":"portals/a","where":{"night":true},"until":"noon"}';

test.each([
  [`${LIMITED} verify:portals/a`, 'sign,verify:portals/a:user=x,y', '', `${LIMITED} verify:portals/a`],
  [LIMITED, 'read:*', '', `${LIMITED} read:*`],
  [LIMITED, 'sign:portals/a:user=y,x', '', LIMITED],
  [LIMITED, 'sign:portals/a', '', `${LIMITED} sign:portals/a`],
  ['sign:portals/a', LIMITED, '', `sign:portals/a ${LIMITED}`],
  ['sign:portals/a', LIMITED, 'sign:portals/a', LIMITED],
  ['sign,verify:portals/a:user=x,y', '', 'verify:portals/a', LIMITED],
  ['sign,verify:portals/a:user=x,y', '', 'sign:portals/a', 'verify:portals/a'],
  [`${LIMITED} sign:portals/a:user=z`, '', 'sign:portals/a:user=z', LIMITED],
  [`${LIMITED} sign:portals/a read:*`, '', 'sign:portals/a', 'read:*'],
  [`${LATER} read:*`, 'explain:portals/a', 'read:*', `${LATER} explain:portals/a`],
  [LATER, '', 'sign:portals/a', LATER.replace('"sign",', '')],
])('%s, with "%s" and without "%s"', (present, add, remove, after) => {
  expect(grantsText({ grants: edited(grants(present), edits(add, remove)) })).toBe(after);
});

test('a removal with other limits than the grant has is refused', () => {
  for (const present of [LIMITED, 'sign:portals/a'])
    expect(() => edited(grants(present), edits('', 'sign:portals/a:user=x'))).toThrow('has no grant');
});

test.each([
  [LIMITED, 'sign:portals/a', '', true],
  [LIMITED, 'sign:portals/a', 'sign:portals/a', true],
  [LIMITED, 'admin:*', '', true],
  ['sign:portals/*:user=x', 'sign:*/shop-*', '', true],
  [LIMITED, 'sign:portals/a', LIMITED, false],
  [LIMITED, 'sign:portals/b verify:portals/a', '', false],
  [`${LIMITED} sign:portals/*`, 'sign:portals/a', '', false],
])('%s, with "%s" and without "%s", loses limits unnamed: %s', (present, add, remove, loses) => {
  expect(lifted(grants(present), edits(add, remove))).toHaveLength(loses ? 1 : 0);
});
