import { beforeEach, describe, expect, test } from 'vitest';
import { nodeForFile, SECOND, START } from '../../support/node.js';
import { addApplication, codesOf, HELLO } from '../../support/owners.js';
import { endpointHash } from '../../support/reference.js';

const node = nodeForFile();
const secret = 'openendpoints';
const NOW = START / 1000;
beforeEach(() => node.clock.set(START));

test.each([
  ['a default', { includeInHash: ['a'], defaults: { a: 'x' } }, {}, 'x'],
  ['an empty value before the default', { includeInHash: ['a'], defaults: { a: 'x' } }, { a: '' }, ''],
  ['the listed order', { includeInHash: ['b', 'a'] }, { a: '1', b: '2' }, '21'],
  ['a name listed twice', { includeInHash: ['a', 'a'] }, { a: 'x' }, 'xx'],
  ['a repeated parameter', { includeInHash: ['a'] }, { a: ['x', 'y'] }, 'x||y'],
  ['an empty separator', { includeInHash: ['a'], separator: '' }, { a: ['x', 'y'] }, 'xy'],
  ['no parameter that is not listed', { includeInHash: [] }, { a: 'x' }, ''],
  [
    'names that objects inherit',
    { includeInHash: ['constructor', '__proto__'], defaults: { constructor: 'c' } },
    JSON.parse('{"__proto__":"p"}'),
    'cp',
  ],
])('the hash takes %s', async (_name, rule, parameters, values) => {
  const application = await addApplication(node.api, { secret }, { e: rule });
  const token = endpointHash(secret, `e${values}live`);
  expect((await application.sign({ endpoint: 'e', parameters })).token).toBe(token);
  expect(await application.fate({ token, endpoint: 'e', parameters })).toBe('valid');
});

test('verify returns only what the hash covers', async () => {
  const application = await addApplication(
    node.api,
    { secret },
    { e: { includeInHash: ['a', 'b'], defaults: { b: 'B' } } },
  );
  const verdict = await application.verify({
    token: endpointHash(secret, 'e1||2Blive'),
    endpoint: 'e',
    parameters: { a: ['1', '2'], admin: 'yes' },
  });
  expect(verdict.parameters).toEqual({ a: '1||2', b: 'B' });
});

test('an unknown endpoint or a missing parameter is an error to sign, and an answer to verify', async () => {
  const { path, fate } = await addApplication(node.api, {}, { e: { includeInHash: ['toString'] } });
  const token = 'a'.repeat(64);
  expect(await node.api.outcome('POST', `${path}/sign`, { endpoint: 'E' })).toBe('404 unknown_endpoint');
  expect(await node.api.outcome('POST', `${path}/sign`, { endpoint: 'e' })).toBe('400 missing_parameter');
  expect([await fate({ token, endpoint: 'E' }), await fate({ token, endpoint: 'e' })]).toEqual([
    'unknown_endpoint',
    'missing_parameter',
  ]);
});

test('with a base URL, sign returns the link', async () => {
  const application = await addApplication(node.api, { secret, baseUrl: 'https://oe.example.com/base/' });
  const { url, token } = await application.sign({ ...HELLO, environment: 'preview' });
  expect(url).toBe(
    `https://oe.example.com/base/${application.name}/helloworld?foo=abc&long=def&environment=preview&hash=${token}`,
  );
});

describe('a timestamp', () => {
  const endpoints = {
    e: { includeInHash: ['id', 'ts'], timestamp: { parameter: 'ts', maxAgeSeconds: 300 } },
  };

  test('is filled by sign, whatever the caller sends, and ages', async () => {
    const application = await addApplication(node.api, { secret }, endpoints);
    const { token, parameters } = await application.sign({
      endpoint: 'e',
      parameters: { id: '421', ts: '9999999999' },
    });
    expect({ token, parameters }).toEqual({
      token: endpointHash(secret, `e421${NOW}live`),
      parameters: { id: '421', ts: String(NOW) },
    });
    for (const [age, fate] of [
      [-61, 'not_yet_valid'],
      [-60, 'valid'],
      [360, 'valid'],
      [361, 'expired'],
    ]) {
      node.clock.set(START + age * SECOND);
      expect(await application.fate({ token, endpoint: 'e', parameters })).toBe(fate);
    }
  });

  test('cannot borrow a digit from the value before it', async () => {
    const application = await addApplication(node.api, { secret }, endpoints);
    const token = endpointHash(secret, `e421${NOW}live`);
    expect(await application.fate({ token, endpoint: 'e', parameters: { id: '42', ts: `1${NOW}` } })).toBe(
      'malformed',
    );
  });

  test('must be hashed', async () => {
    const { path } = await addApplication(node.api);
    const { status, body } = await node.api.call('PUT', `${path}/endpoints/e`, {
      ...endpoints.e,
      includeInHash: ['id'],
    });
    expect([status, body.detail]).toEqual([400, expect.stringContaining('timestamp.parameter')]);
  });
});

test('saving an endpoint warns of values and names that run together', async () => {
  const { path } = await addApplication(node.api, {}, {});
  const save = async (name, includeInHash) =>
    codesOf(await node.api.put(`${path}/endpoints/${name}`, { includeInHash }));
  expect(await save('pair', ['a', 'b'])).toEqual(['ambiguous_fields']);
  expect(await save('form', ['a'])).toEqual([]);
  expect(await save('form2', ['a'])).toEqual(['ambiguous_fields']);
  expect(await save('form', ['b'])).toEqual(['ambiguous_fields']);
  expect(await save('form', [])).toEqual([]);
});

test('an endpoint can be read, replaced and deleted', async () => {
  const { path, fate } = await addApplication(node.api, { secret }, {});
  const url = `${path}/endpoints/e`;
  expect(await node.api.outcome('PUT', url, { includeInHash: ['a'], transformed: true })).toBe('201');
  expect(await node.api.outcome('PUT', url, { includeInHash: [] })).toBe('200');
  const endpoint = {
    name: 'e',
    includeInHash: [],
    defaults: {},
    separator: '||',
    transformed: false,
    timestamp: null,
  };
  expect([await node.api.get(url), await node.api.get(`${path}/endpoints`)]).toEqual([
    endpoint,
    { items: [endpoint], next: null },
  ]);
  await node.api.delete(url);
  expect(await fate({ token: endpointHash(secret, 'elive'), endpoint: 'e' })).toBe('unknown_endpoint');
  expect(await node.api.outcome('GET', url)).toBe('404 unknown_endpoint');
});

test('a small request cannot make a huge URL, value or answer', async () => {
  const endpoints = { e: { includeInHash: ['a'], separator: 'x'.repeat(1000) } };
  const { path, fate } = await addApplication(node.api, { baseUrl: 'https://e.example' }, endpoints);
  const parameters = { a: '', ['n'.repeat(20_000)]: Array(27_000).fill(1) };
  expect(await node.api.outcome('POST', `${path}/sign`, { endpoint: 'e', parameters })).toBe(
    '400 invalid_request',
  );
  expect(
    await fate({ endpoint: 'e', token: 'a'.repeat(64), parameters: { a: Array(400_000).fill(1) } }),
  ).toBe('malformed');
  expect(
    await node.api.outcome('PUT', `${path}/endpoints/e`, {
      includeInHash: ['a'],
      defaults: { a: 'x'.repeat(17_000) },
    }),
  ).toBe('400 invalid_request');
});
