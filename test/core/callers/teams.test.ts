import { beforeAll, expect, test } from 'vitest';
import { nodeForFile } from '../../support/node.js';
import { addCaller, addPortal, addWebhook } from '../../support/owners.js';

const node = nodeForFile();

const OURS = ['shop-a', 'shop-b', 'shop-c'];
// They sort before, between and after ours, or differ from the prefix only a little.
const THEIRS = ['blog-a', 'shop', 'Shop-a', 'shop_a', 'xshop-a'];
const TARGETS = OURS.map((name) => `portals/${name}`);

let team;

beforeAll(async () => {
  const service = await addCaller(node.api, ['sign', 'verify'], '*', {
    expiresAt: new Date(node.clock.now() + 3_600_000).toISOString(),
  });
  const items = Array(12).fill({ user: 'ada', token: '0'.repeat(32) });
  for (const name of [...THEIRS.slice(0, 2), ...OURS, ...THEIRS.slice(2)]) {
    const { path } = await addPortal(node.api, { name, labels: { tier: 'gold' } });
    await service.api.post(`${path}/sign`, { user: 'ada' });
    await service.api.post(`${path}/verify/batch`, { items });
    await node.api.post(`${path}/keys`);
    // It waits until the counts are written.
    await node.api.get(`${path}/usage`);
  }
  await addWebhook(node.api, { name: 'blog-hooks' });
  await service.api.call('POST', '/v1/portals/blog-none/sign', {});
  team = (await addCaller(node.api, ['audit'], '*/shop-*')).api;
});

/** Every page of a list. None but the last may be short, and none may be empty. */
async function pagesOf(path, limit) {
  const items = [];
  for (let after = ''; after !== null;) {
    const page = await team.get(`${path}limit=${limit}${after && `&after=${after}`}`);
    expect(page.items.length).toBeGreaterThanOrEqual(page.next === null ? 1 : limit);
    items.push(...page.items);
    after = page.next;
  }
  return items;
}

test.each([1, 2, 3])("lists show only the team's own, in pages of %i", async (limit) => {
  const all = async (path, field) => (await pagesOf(path, limit)).map((item) => item[field]);
  expect(await all('/v1/portals?', 'name')).toEqual(OURS);
  expect(await all('/v1/portals?label=tier=gold&q=a&activity=true&', 'name')).toEqual(['shop-a']);
  expect((await all('/v1/failures?', 'target')).sort()).toEqual(TARGETS);
  const entries = (await node.api.get('/v1/audit?limit=1000')).items
    .filter(({ target }) => TARGETS.includes(target))
    .map(({ seq }) => seq);
  expect(entries.length).toBeGreaterThan(OURS.length);
  expect(await all('/v1/audit?', 'seq')).toEqual(entries);
  expect(await all('/v1/audit?order=desc&', 'seq')).toEqual(entries.toReversed());
  expect(await team.get('/v1/webhooks')).toEqual({ items: [], next: null });
});

test("traffic counts only the team's own", async () => {
  const hour = async (api) => (await api.get('/v1/traffic?hours=1')).items[0];
  await expect.poll(() => hour(node.api)).toMatchObject({ signed: 8, failed: 8 * 12 + 1 });
  expect(await hour(team)).toMatchObject({ signed: 3, failed: 3 * 12 });
});

test("concerns and their counts are only the team's own, however few are listed", async () => {
  expect((await node.api.get('/v1/attention')).concernCounts).toHaveProperty('caller_expiring');
  const report = await team.get('/v1/attention');
  expect(new Set(report.concerns.map(({ target }) => target))).toEqual(new Set(TARGETS));
  expect(JSON.stringify(report)).not.toMatch(/blog-|Shop-|shop_|xshop|\/shop"/);
  const short = await team.get('/v1/attention?limit=1');
  // The limit is for each code.
  expect([short.concerns.length, Object.values(short.concernCounts)]).toEqual([2, [3, 3]]);

  node.clock.advance(800 * 86_400_000);
  const [later, everything] = [await team.get('/v1/attention'), await node.api.get('/v1/attention')];
  const ours = everything.concerns.filter(({ target }) => TARGETS.includes(target));
  expect(ours.length).toBeGreaterThan(0);
  expect(later.concerns).toEqual(ours);
  expect(Object.values(later.concernCounts).reduce((sum, count) => sum + count)).toBe(ours.length);
  expect(JSON.stringify(later)).not.toMatch(/blog-|Shop-|shop_|xshop|\/shop"/);
});

test('a caller with as many long prefixes as it may have still gets its lists', async () => {
  const grants = Array.from({ length: 999 }, (_, n) => ({
    actions: ['audit'],
    on: `*/${`shop-${n}-`.padEnd(64, 'x')}*`,
  }));
  const { api } = await addCaller(node.api, [], '*', {
    grants: [...grants, { actions: ['audit'], on: '*/shop-a*' }],
  });
  expect((await api.get('/v1/portals')).items.map(({ name }) => name)).toEqual(['shop-a']);
  expect((await api.get('/v1/audit?limit=1')).items).toMatchObject([{ target: 'portals/shop-a' }]);
});
