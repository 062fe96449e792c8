import { expect, test, vi } from 'vitest';
import { FailureTallies } from '../../../src/core/usage/failure-tallies.js';
import { UsageCounter } from '../../../src/core/usage/usage-counter.js';
import { UsageWriter } from '../../../src/core/usage/usage-writer.js';
import { DAY, HOUR, nodeForTest } from '../../support/node.js';
import { addCaller, addPortal, KINDS, tokenOf } from '../../support/owners.js';
import { steppedNode } from '../../support/schedule.js';

const rowsOf = async (api, query = '') =>
  (await api.get(`/v1/failures${query}`)).items
    .map(({ target, caller, operation, code, count }) => `${target} ${caller} ${operation} ${code} ${count}`)
    .sort();

test.each(KINDS)(
  '$kind: a refused token counts under its owner, caller and code, singly and in a batch',
  async ({ add, fields }) => {
    const { api } = await nodeForTest();
    const [owner, foreign] = [await add(api), await add(api)];
    const { name, api: service } = await addCaller(api, ['verify', 'explain']);
    const [good, bad] = [await tokenOf(owner, fields), await tokenOf(foreign, fields)];
    for (const input of [good, bad, bad]) await service.post(`${owner.path}/verify`, input);
    await service.post(`${owner.path}/verify/batch`, { items: [good, bad, { unknown: 1 }] });
    await service.post(`${owner.path}/explain`, bad);
    await service.call('POST', `${owner.path}/sign`, fields);
    expect(await rowsOf(api)).toEqual([
      `${owner.label} ${name} sign forbidden 1`,
      `${owner.label} ${name} verify bad_signature 3`,
      `${owner.label} ${name} verify invalid_request 1`,
    ]);
    expect((await api.get('/v1/traffic?hours=2')).items).toMatchObject([
      { signed: 0, verified: 0, failed: 0 },
      { signed: 2, verified: 2, failed: 5 },
    ]);
  },
);

test("forward-auth counts verify's code, and a body that cannot be read counts too", async () => {
  const { api } = await nodeForTest();
  const { path, label } = await addPortal(api);
  const uri = `/p/12345?user=a&accessToken=${'0'.repeat(32)}`;
  await api.call('GET', `${path}/auth`, undefined, { 'x-forwarded-uri': uri, 'x-forwarded-method': 'GET' });
  await api.call('POST', `${path}/verify`, '{');
  await api.call('POST', `${path}/keys/9/promote`);
  expect(await rowsOf(api)).toEqual([
    `${label} admin auth bad_signature 1`,
    `${label} admin verify invalid_json 1`,
  ]);
});

test('unknown API keys and names make one row each, which only an admin sees', async () => {
  const { api } = await nodeForTest();
  const [mine, other] = [await addPortal(api), await addPortal(api)];
  for (let count = 0; count < 20; count++) {
    await api
      .as(`wrong-${count}`)
      .call('POST', `${count % 2 ? mine.path : `/v1/portals/x${count}`}/verify`, {});
    await api.call('POST', `/v1/portals/missing-${count}/verify`, {});
  }
  for (const portal of [mine, other]) await portal.verify({});
  expect(await rowsOf(api)).toEqual([
    'null admin verify not_found 20',
    'null null verify unauthorized 20',
    ...[mine, other].map(({ label }) => `${label} admin verify malformed 1`).sort(),
  ]);
  const reader = (await addCaller(api, ['read'], mine.label)).api;
  expect(await rowsOf(reader)).toEqual([`${mine.label} admin verify malformed 1`]);
  expect(await rowsOf(reader, `?target=${other.label}`)).toEqual([]);
  expect((await reader.get('/v1/traffic?hours=1')).items[0].failed).toBe(1);
  expect(await rowsOf((await addCaller(api, ['read'])).api)).toHaveLength(2);
});

test('failures are filtered, paged, summed over nodes, and dropped after 7 days', async () => {
  const { api, app, clock, database, sql } = await nodeForTest();
  const second = await nodeForTest({ database, clock });
  const portal = await addPortal(api);
  await second.api.post(`${portal.path}/verify`, {});
  await second.stop();
  clock.advance(2 * HOUR);
  await portal.verify({});
  await portal.verify({ token: '0'.repeat(32) });
  const row = (code, count) => `${portal.label} admin verify ${code} ${count}`;
  expect(await rowsOf(api, `?target=${portal.label}&caller=admin&q=MAL`)).toEqual([row('malformed', 2)]);
  expect(await rowsOf(api, `?q=mal&from=${new Date(clock.now()).toISOString()}`)).toEqual([
    row('malformed', 1),
  ]);
  expect(await rowsOf(api, '?caller=nobody')).toEqual([]);
  const { next } = await api.get('/v1/failures?limit=1');
  expect(await rowsOf(api, `?limit=1&after=${next}`)).toEqual([row('malformed', 2)]);
  expect((await api.get('/v1/portals?activity=true')).items[0].activity).toMatchObject({
    failures: 3,
    hasPolicy: false,
    lastUsedAt: null,
  });
  clock.advance(8 * DAY);
  await app.get(UsageWriter).foldOldHours();
  expect(await sql('SELECT FROM failures')).toEqual([]);
});

test('a batch of counts whose answer was lost is not added twice', async () => {
  const { api, app } = await steppedNode();
  const portal = await addPortal(api);
  await portal.verify({});
  const batch = app.get(UsageCounter).close();
  vi.spyOn(app.get(UsageCounter), 'written').mockImplementationOnce(() => undefined);
  await app.get(UsageWriter).write(batch);
  expect(await rowsOf(api)).toEqual([`${portal.label} admin verify malformed 1`]);
});

test('the counts in memory are bounded, and lose the owner before they lose a failure', () => {
  const tallies = new FailureTallies();
  for (let owner = 1; owner <= 50_000; owner++)
    tallies.add({ owner, caller: 'a', operation: 'verify', code: 'expired' }, 1, 1);
  expect([tallies.size, tallies.toJSON().reduce((sum, { count }) => sum + count, 0)]).toEqual([
    10_001, 50_000,
  ]);
});
