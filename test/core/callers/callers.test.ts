import { expect, test } from 'vitest';
import { HOUR, nodeForFile, SECOND } from '../../support/node.js';
import { addCaller, addPortal } from '../../support/owners.js';

const node = nodeForFile();
const works = async (apiKey) => (await node.api.as(apiKey).outcome('GET', '/v1/whoami')) === '200';

test('a change of grants, and a deletion, hold from the next request', async () => {
  const { path } = await addPortal(node.api);
  const { name, api, apiKey } = await addCaller(node.api, ['verify']);
  const sign = () => api.outcome('POST', `${path}/sign`, { user: 'u' });
  expect(await sign()).toBe('403 forbidden');
  const grants = [{ actions: ['sign'], on: 'portals/*' }];
  await node.api.patch(`/v1/callers/${name}`, { grants });
  expect([await sign(), await api.get('/v1/whoami')]).toEqual(['200', { name, grants }]);
  expect((await node.api.call('GET', '/v1/callers')).text).not.toContain(apiKey);
  await node.api.delete(`/v1/callers/${name}`);
  expect(await sign()).toBe('401 unauthorized');
});

test('a key works until it expires', async () => {
  const { apiKey } = await addCaller(node.api, ['read'], '*', {
    expiresAt: new Date(node.clock.now() + HOUR).toISOString(),
  });
  node.clock.advance(HOUR - 1);
  expect(await works(apiKey)).toBe(true);
  node.clock.advance(1);
  expect(await works(apiKey)).toBe(false);
});

test('a new key leaves the old one working for the grace, and without one not at all', async () => {
  const first = await addCaller(node.api, ['read']);
  const rotate = (body?) => node.api.post(`/v1/callers/${first.name}/rotate`, body);
  const second = await rotate({ graceSeconds: 60 });
  expect([await works(first.apiKey), await works(second.apiKey)]).toEqual([true, true]);
  node.clock.advance(60 * SECOND);
  expect([await works(first.apiKey), await works(second.apiKey)]).toEqual([false, true]);
  const third = await rotate();
  expect([await works(second.apiKey), await works(third.apiKey)]).toEqual([false, true]);
});

test("a grace ends no later than the caller's expiry", async () => {
  const { name, apiKey } = await addCaller(node.api, ['read'], '*', {
    expiresAt: new Date(node.clock.now() + HOUR).toISOString(),
  });
  await node.api.post(`/v1/callers/${name}/rotate`, { graceSeconds: 86_400 });
  node.clock.advance(HOUR - 1);
  expect(await works(apiKey)).toBe(true);
  node.clock.advance(1);
  expect(await works(apiKey)).toBe(false);
});

test('the built-in admin cannot be changed through the API', async () => {
  for (const [method, path] of [
    ['DELETE', ''],
    ['PATCH', ''],
    ['POST', '/rotate'],
  ]) {
    expect(await node.api.outcome(method, `/v1/callers/admin${path}`)).toBe('409 builtin_caller');
  }
  expect(await node.api.outcome('POST', '/v1/callers', { name: 'admin', grants: [] })).toBe('409 name_taken');
});

test.each([
  [{ grants: [{ actions: ['admin'], on: 'portals/*' }] }, 'grants[0].on'],
  [{ grants: [{ actions: ['sign'], on: 'widgets/*' }] }, 'grants[0].on'],
  [{ grants: [{ actions: ['sign'], on: 'portals/s*p' }] }, 'grants[0].on'],
  [{ grants: [{ actions: ['fly'], on: '*' }] }, 'grants[0].actions'],
  [{ grants: [{ actions: ['sign'], on: '*', not: 'x' }] }, 'grants[0].not'],
  [{ grants: [null] }, 'grants[0]'],
  [{ grants: [], expiresAt: '2030-02-30T00:00:00Z' }, 'expiresAt'],
  [{ grants: [], expiresAt: '2030-01-01T00:00:00' }, 'expiresAt'],
])('%j is refused by name', async (fields, named) => {
  const { status, body } = await node.api.call('POST', '/v1/callers', { name: 'refused', ...fields });
  expect([status, body.detail]).toEqual([400, expect.stringContaining(named)]);
});
