import { describe, expect, test } from 'vitest';
import { UsageCounter } from '../../../src/core/usage/usage-counter.js';
import { UsageReader } from '../../../src/core/usage/usage-reader.js';
import { UsageWriter } from '../../../src/core/usage/usage-writer.js';
import { Jobs } from '../../../src/platform/cluster/jobs.js';
import { DAY, HOUR, nodeForTest, START } from '../../support/node.js';
import { addCaller, addComponent, addPortal, SITE } from '../../support/owners.js';

const iso = (time) => new Date(time).toISOString();
const usageOf = async (api, path) => (await api.get(`${path}/keys`)).items.map(({ usage }) => usage);

test('usage is kept by key, caller and hour, and reads the same before and after it is written', async () => {
  const node = await nodeForTest();
  const { path } = await addPortal(node.api);
  const [shop, erp] = [
    await addCaller(node.api, ['sign'], '*', { name: 'shop' }),
    await addCaller(node.api, ['verify'], '*', { name: 'erp' }),
  ];
  const item = { user: 'u', token: (await shop.api.post(`${path}/sign`, { user: 'u' })).token };
  node.clock.advance(HOUR + 7);
  await erp.api.post(`${path}/verify/batch`, { items: [item, item, { ...item, user: 'forged' }] });
  await node.api.post(`${path}/rotate`, { disableOthers: true });
  node.clock.advance(1);
  await erp.api.post(`${path}/verify`, item);

  const shops = { signed: 1, verified: 0, refused: 0, lastUsedAt: iso(START), lastRefusedAt: null };
  const erps = {
    signed: 0,
    verified: 2,
    refused: 1,
    lastUsedAt: iso(START + HOUR + 7),
    lastRefusedAt: iso(START + HOUR + 8),
  };
  const check = async ({ api }) => {
    expect(await usageOf(api, path)).toEqual([
      {
        ...erps,
        signed: 1,
        callers: [
          { name: 'erp', ...erps },
          { name: 'shop', ...shops },
        ],
      },
      { signed: 0, verified: 0, refused: 0, lastUsedAt: null, lastRefusedAt: null, callers: [] },
    ]);
    const hours = [
      { hour: iso(START), version: 1, caller: 'shop', ...shops },
      { hour: iso(START + HOUR), version: 1, caller: 'erp', ...erps },
    ];
    const first = await api.get(`${path}/usage?limit=1`);
    expect([...first.items, ...(await api.get(`${path}/usage?after=${first.next}`)).items]).toEqual(hours);
    expect((await api.get(`${path}/usage?from=${iso(START + HOUR + 5)}`)).items).toEqual([hours[1]]);
    expect((await api.get(`${path}/usage?to=${iso(START + HOUR)}`)).items).toEqual([hours[0]]);
    expect((await api.get('/v1/callers/shop')).lastUsedAt).toBe(iso(START));
  };
  await check(node);
  await node.stop();
  await check(await nodeForTest({ database: node.database }));
});

test('a key used in the last 24 hours cannot be disabled or deleted without force, though nothing is written yet', async () => {
  const { api, app, clock, sql } = await nodeForTest();
  await app.get(Jobs).stop();
  const { path, states } = await addPortal(api);
  const caller = await addCaller(api, ['sign']);
  await caller.api.post(`${path}/sign`, { user: 'u' });
  await api.post(`${path}/rotate`);
  clock.advance(DAY - 1);
  for (const [method, url] of [
    ['POST', `${path}/keys/1/disable`],
    ['DELETE', path],
  ]) {
    expect((await api.call(method, url)).body).toMatchObject({
      status: 409,
      code: 'key_in_use',
      detail: expect.stringContaining(caller.name),
    });
  }
  expect([await states(), await sql('SELECT FROM usage')]).toEqual([['retiring', 'primary'], []]);
  clock.advance(1);
  expect([await api.outcome('POST', `${path}/keys/1/disable`), await api.outcome('DELETE', path)]).toEqual([
    '200',
    '204',
  ]);
});

test('a reissue counts as a verify on the old key and a sign on the new', async () => {
  const { api } = await nodeForTest();
  const { path, sign } = await addComponent(api);
  const { token } = await sign({ siteDomain: SITE });
  await api.post(`${path}/rotate`);
  await api.post(`${path}/reissue`, { token });
  expect(await usageOf(api, path)).toMatchObject([
    { signed: 1, verified: 1 },
    { signed: 1, verified: 0 },
  ]);
});

test("hours go after 90 days, and the key's totals stay", async () => {
  const first = await nodeForTest();
  const { path, sign } = await addPortal(first.api);
  for (const time of [START, START + HOUR, START + 2 * DAY]) {
    first.clock.set(time);
    await sign({ user: 'u' });
  }
  await first.stop();
  const { api, app, clock, sql } = await nodeForTest({ database: first.database });
  clock.set(START + 91 * DAY);
  await app.get(UsageWriter).foldOldHours();
  expect((await api.get(`${path}/usage`)).items).toMatchObject([{ hour: iso(START + 2 * DAY) }]);
  expect(await sql('SELECT FROM usage')).toHaveLength(2);
  expect(await usageOf(api, path)).toMatchObject([{ signed: 3 }]);
});

test('the last uses and the pages of hours agree with a plain reading of all rows', async () => {
  const { api, app, sql } = await nodeForTest();
  const { path } = await addPortal(api, { name: 'a' });
  await addPortal(api, { name: 'b' });
  // Some hours are missing, and some hold only refusals: the newest ones, and all of one caller's.
  await sql(
    `INSERT INTO usage SELECT id, version, 'c' || c, hour, 1, 0, 1,
       CASE WHEN back > c AND c < 3 THEN hour + (id + version) * interval '1 s' END, hour
     FROM owners, generate_series(1, 3) AS version, generate_series(1, 3) AS c, generate_series(1, 8) AS back,
       LATERAL (SELECT $1::timestamptz - back * interval '1 hour' AS hour) AS hours WHERE (version + c + back) % 3 > 0`,
    [new Date(START)],
  );
  const latest = await sql('SELECT owner_id, max(last_used_at) FROM usage GROUP BY 1 ORDER BY 1');
  expect(
    (await api.get('/v1/portals?activity=true')).items.map(({ activity }) => activity.lastUsedAt),
  ).toEqual(latest.map(({ max }) => iso(max)));
  const id = latest[0].owner_id;
  const uses = await app.get(UsageReader).lastUses({ query: sql }, id);
  const expected = await sql(
    'SELECT version, caller, max(last_used_at) FROM usage WHERE owner_id = $1 AND last_used_at IS NOT NULL GROUP BY 1, 2',
    [id],
  );
  expect(
    [...uses]
      .flatMap(([version, { callers }]) =>
        callers.map(({ name, lastUsedAt }) => `${version} ${name} ${lastUsedAt}`),
      )
      .sort(),
  ).toEqual(expected.map(({ version, caller, max }) => `${version} ${caller} ${iso(max)}`).sort());
  const paged = [];
  for (let after = ''; after !== null;) {
    const { items, next } = await api.get(`${path}/usage?limit=4${after && `&after=${after}`}`);
    paged.push(...items.map(({ hour, version, caller }) => ({ hour: new Date(hour), version, caller })));
    after = next;
  }
  expect(paged).toEqual(
    await sql('SELECT hour, version, caller FROM usage WHERE owner_id = $1 ORDER BY 1, 2, 3', [id]),
  );
});

describe('when the database fails', () => {
  test('a batch that failed half-way is finished later, and nothing counts twice', async () => {
    const { app, sql } = await nodeForTest();
    await sql('ALTER TABLE usage ADD CONSTRAINT failing CHECK (owner_id <> 4500)');
    for (let owner = 1; owner <= 5000; owner++)
      app.get(UsageCounter).count(owner, 1, 'shop', 'signed', START);
    const stored = async () => (await sql('SELECT sum(signed)::int FROM usage'))[0].sum;
    await expect.poll(stored).toBe(4000);
    await sql('ALTER TABLE usage DROP CONSTRAINT failing');
    app.get(UsageCounter).count(1, 1, 'shop', 'signed', START);
    await app.get(Jobs).stop();
    expect(await stored()).toBe(5001);
  });

  test('memory is bounded, and figures already held go on counting', () => {
    const counter = new UsageCounter();
    for (let owner = 1; owner <= 250_010; owner++) counter.count(owner, 1, 'shop', 'verified', START);
    counter.count(1, 1, 'shop', 'verified', START);
    expect([counter.dropped, counter.unwritten(250_001), counter.unwritten(1)[0].verified]).toEqual([
      10,
      [],
      2,
    ]);
  });
});

test('attention lists staged keys, old primaries, retiring keys in use and refusals, for what the caller may read', async () => {
  const { api, app, clock } = await nodeForTest();
  await addPortal(api, { name: 'old' });
  clock.advance(400 * DAY);
  const [staged, busy, idle, leaked] = await Promise.all(
    ['staged', 'busy', 'idle', 'leaked'].map((name) => addPortal(api, { name })),
  );
  await api.post(`${staged.path}/keys`);
  for (const portal of [busy, idle, leaked]) {
    const { token } = await portal.sign({ user: 'u' });
    clock.advance(1);
    await api.post(`${portal.path}/rotate`, { disableOthers: portal === leaked });
    if (portal !== idle) await portal.verify({ token, user: 'u' });
  }
  await app.get(Jobs).stop();
  const only = (name, version, callers) => ({
    total: 1,
    items: [{ kind: 'portals', name, version, callers }],
  });
  expect(await api.get('/v1/attention')).toMatchObject({
    awaitingPromotion: only('staged', 2, []),
    oldPrimaries: only('old', 1, []),
    retiringInUse: only('busy', 1, ['admin']),
    refusedOnDisabled: only('leaked', 1, ['admin']),
  });
  const reader = await addCaller(api, ['read'], 'portals/busy');
  expect(await reader.api.get('/v1/attention')).toMatchObject({
    awaitingPromotion: { total: 0 },
    oldPrimaries: { total: 0 },
    retiringInUse: { total: 1 },
    refusedOnDisabled: { total: 0 },
    concerns: [{ code: 'retiring_in_use', target: 'portals/busy' }],
  });
});

test('metrics count operations and keys, under labels that name no owner', async () => {
  const { api, clock } = await nodeForTest();
  const portal = await addPortal(api, { name: 'ownername' });
  const { token } = await portal.sign({ user: 'u' });
  await api.post(`${portal.path}/verify/batch`, {
    items: [{ token, user: 'u' }, { token, user: 'u' }, { token }, 5],
  });
  await api.call('POST', '/v1/portals/ownername2/verify', {});
  await api.call('GET', '/ownername');
  await api.post(`${portal.path}/keys`);
  clock.advance(HOUR);
  const { text } = await api.call('GET', '/metrics');
  const verify = 'keyloft_operations_total{kind="portals",operation="verify",result=';
  expect(text.split('\n')).toEqual(
    expect.arrayContaining([
      `${verify}"ok"} 2`,
      `${verify}"bad_signature"} 1`,
      `${verify}"invalid_request"} 1`,
      `${verify}"not_found"} 1`,
      'keyloft_operations_total{kind="portals",operation="register",result="ok"} 1',
      'keyloft_request_duration_seconds_count{kind="portals",operation="sign"} 1',
      'keyloft_request_duration_seconds_bucket{le="+Inf",kind="portals",operation="sign"} 1',
      'keyloft_oldest_primary_age_seconds{kind="portals"} 3600',
      'keyloft_keys_awaiting_promotion{kind="portals"} 1',
    ]),
  );
  expect(text).not.toContain('ownername');
});
