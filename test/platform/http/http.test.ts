import { Validator } from '@seriousme/openapi-schema-validator';
import { describe, expect, test } from 'vitest';
import { schemaValidator } from '../../support/api.js';
import { databaseProxy } from '../../support/database-proxy.js';
import { createDatabase } from '../../support/database.js';
import { nodeForFile, nodeForTest } from '../../support/node.js';
import { addCaller, addPortal, KINDS } from '../../support/owners.js';

const node = nodeForFile();

describe.each(['', '/sign'])('bodies on a Nest route and on a token route (%s)', (route) => {
  const nested = (depth) => `{"x":${'['.repeat(depth - 1)}${']'.repeat(depth - 1)}}`;

  test.each([
    ['broken JSON', '{"secret": hunter2}', {}, '400 invalid_json'],
    ['Latin-1', Buffer.from('{"user":"müller"}', 'latin1'), {}, '400 invalid_json'],
    ['nesting of 65', nested(65), {}, '400 invalid_json'],
    ['nesting of 64', nested(64), {}, '400 invalid_request'],
    ['an array', '[]', {}, '400 invalid_request'],
    ['null', 'null', {}, '400 invalid_request'],
    ['a prototype', '{"__proto__":{"user":"x"}}', {}, '400 invalid_request'],
    ['a form', 'a=b', { 'content-type': 'application/x-www-form-urlencoded' }, '400 unsupported_media_type'],
    ['XML', '<a/>', { 'content-type': 'application/xml' }, '400 unsupported_media_type'],
    ['over 1 MiB', `"${'x'.repeat(1024 * 1024)}"`, {}, '413 too_large'],
  ])('%s is refused without being quoted', async (_name, body, headers, outcome) => {
    const { path } = await addPortal(node.api);
    const answer = await node.api.call(route ? 'POST' : 'PATCH', path + route, body, headers);
    expect(`${answer.status} ${answer.body.code}`).toBe(outcome);
    expect(answer.text).not.toContain('hunter2');
  });
});

test('an empty body with a JSON type, and JSON with a BOM, are taken', async () => {
  const { path } = await addPortal(node.api);
  expect(await node.api.outcome('POST', `${path}/rotate`, '')).toBe('200');
  expect(
    await node.api.outcome('POST', `${path}/sign`, '\ufeff{"user":"u"}', {
      'content-type': 'application/json; charset=utf-8',
    }),
  ).toBe('200');
});

test.each([
  ['/nothing?token=hunter2', '404 not_found'],
  ['/v1/portals/%00', '404 not_found'],
  ['/v1/callers/%00', '404 not_found'],
  ['/v1/portals/%ff', '400 invalid_request'],
  [`/v1/portals/${'x'.repeat(20_000)}`, '431 headers_too_large'],
])('a bad URL gets a problem response (%#)', async (url, outcome) => {
  const { status, body, text } = await node.api.call('GET', url);
  expect(`${status} ${body.code}`).toBe(outcome);
  expect(text).not.toContain('hunter2');
});

test('input that a route does not take is refused, not ignored', async () => {
  const { path, states } = await addPortal(node.api);
  for (const [url, body] of [
    [`${path}/rotate?disableOthers=true`],
    ['/v1/root-key/rotate', { dryRun: true }],
    [`${path}/sign?roles=boss`, { user: 'u' }],
  ]) {
    expect(await node.api.outcome('POST', url, body)).toBe('400 invalid_request');
  }
  expect([await states(), await node.api.outcome('POST', `${path}/keys/1/enable`, {})]).toEqual([
    ['primary'],
    '409 invalid_state',
  ]);
});

test('secrets and tokens must not be cached', async () => {
  const { path } = await addPortal(node.api);
  for (const [url, body] of [
    ['/v1/applications', { name: 'a' }],
    [`${path}/sign`, { user: 'u' }],
    [`${path}/sign/batch`, { items: [] }],
    [`${path}/keys/1/reveal`],
  ]) {
    expect((await node.api.call('POST', url, body)).headers.get('cache-control')).toBe('no-store');
  }
});

test('tokens, unknown names and wrong keys cost no query', async () => {
  const proxy = await databaseProxy(await createDatabase());
  const { api } = await nodeForTest({ database: proxy.url });
  const caller = await addCaller(api, ['sign', 'verify']);
  const owners = await Promise.all(KINDS.map(async ({ add, fields }) => ({ ...(await add(api)), fields })));
  const [before, started] = [proxy.messages(), performance.now()];
  for (let round = 0; round < 100; round++) {
    const { path, fields } = owners[round % 3];
    const { token } = await caller.api.post(`${path}/sign`, fields);
    expect((await caller.api.post(`${path}/verify`, { ...fields, token })).valid).toBe(true);
    expect(await caller.api.outcome('POST', `${path}-${round}/sign`, fields)).toBe('404 not_found');
    expect(await api.as(`wrong-${round}`).outcome('POST', `${path}/sign`, fields)).toBe('401 unauthorized');
  }
  // What is left is the node's own polling.
  expect(proxy.messages() - before).toBeLessThan(12 * Math.ceil((performance.now() - started) / 1000 + 1));
});

describe('the OpenAPI document', () => {
  test('is valid, and lists every route of the API', async () => {
    const document = await node.api.as(null).get('/openapi.json');
    expect(await new Validator().validate(document)).toEqual({ valid: true });
    const ids = [];
    for (const { method, url } of node.routes.filter((route) => route.url.startsWith('/v1'))) {
      const operation = document.paths[url.replace(/:(\w+)/g, '{$1}')][method.toLowerCase()];
      const inPath = operation.parameters.filter((parameter) => parameter.in === 'path');
      expect(inPath.map(({ name }) => `:${name}`)).toEqual(url.match(/:\w+/g) ?? []);
      ids.push(operation.operationId);
    }
    expect(new Set(ids).size).toBe(ids.length);
  });

  test('has an example that fits its schema for every body', async () => {
    const document = await node.api.get('/openapi.json');
    const faultOf = schemaValidator(document);
    const operations = Object.values(document.paths).flatMap(Object.values);
    for (const { operationId, requestBody, responses } of operations) {
      for (const { schema, example } of [requestBody, ...Object.values(responses)].flatMap((part) =>
        Object.values(part?.content ?? {}),
      )) {
        expect([operationId, faultOf(schema, example)]).toEqual([operationId, undefined]);
      }
    }
  });

  test('is shown at /docs, with files from this host alone', async () => {
    const open = node.api.as(null);
    const links = [...(await open.call('GET', '/docs')).text.matchAll(/(?:src|href)="(?!data:)(.*?)"/g)].map(
      (match) => new URL(match[1], `${node.url}/docs`).pathname,
    );
    expect(await Promise.all(links.map((link) => open.outcome('GET', link)))).toEqual(['200', '200', '200']);
  });
});
