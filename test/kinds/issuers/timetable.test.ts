import { join } from 'node:path';
import fc from 'fast-check';
import { createLocalJWKSet, jwtVerify } from 'jose';
import { expect, test } from 'vitest';
import { UsageWriter } from '../../../src/core/usage/usage-writer.js';
import { cliFor } from '../../support/cli.js';
import { createDatabase } from '../../support/database.js';
import { DAY, HOUR, nodeForTest, SECOND, START } from '../../support/node.js';
import { addIssuer, codesOf, concernsOf } from '../../support/owners.js';
import { keyloft, outside, scratchFolder } from '../../support/processes.js';
import { jwt } from '../../support/reference.js';
import { days, steppedNode } from '../../support/schedule.js';
import { es256, PAIRS, pemOf } from './keys.js';

const MINUTE = 60 * SECOND;
const at = (ms) => new Date(START + ms).toISOString();

async function issuerOn(fields = {}) {
  const node = await steppedNode();
  const issuer = await addIssuer(node.api, fields);
  const published = async () => (await node.api.get(`${issuer.path}/jwks.json`)).keys.length;
  return {
    ...node,
    ...issuer,
    issuer,
    published,
    runTo: (ms) => node.runAt(0, ms),
    post: (route, body?) => node.api.outcome('POST', `${issuer.path}/${route}`, body),
  };
}

test('a rotation publishes, waits, promotes, and disables the old key after its last token, raising no concern', async () => {
  const { api, app, path, sign, fate, states, published, runTo, post } = await issuerOn();
  const [first, repeat] = [
    await api.call('POST', `${path}/rotate`),
    await api.call('POST', `${path}/rotate`, { expectedPrimary: 1 }),
  ];
  expect([first.status, repeat.status, repeat.body]).toEqual([202, 202, first.body]);
  expect(first.body).toMatchObject({
    version: 2,
    state: 'staged',
    promoteAt: at(HOUR),
    timetable: { publishedSince: at(0), signsFrom: at(HOUR), scheduled: true },
  });
  await runTo(HOUR - 1);
  expect([await published(), await post('keys/2/promote'), await concernsOf(api)]).toEqual([
    2,
    '409 not_published_yet',
    [],
  ]);
  const last = await sign({ ttlSeconds: 86_400 });
  await runTo(HOUR);
  expect([last.keyVersion, (await sign({})).keyVersion]).toEqual([1, 2]);

  await runTo(HOUR + DAY - 2 * SECOND);
  expect([await fate({ token: last.token }), await post('keys/1/disable')]).toEqual([
    'valid',
    '409 key_in_use',
  ]);
  await app.get(UsageWriter).flush();
  expect(await concernsOf(api)).toEqual([]);
  await runTo(HOUR + DAY + MINUTE);
  expect([await states(), await published(), await fate({ token: last.token })]).toEqual([
    ['disabled', 'primary'],
    1,
    'expired',
  ]);
  await app.get(UsageWriter).flush();
  expect(await concernsOf(api)).toEqual([]);
});

test('no grace, idle rule or lowered setting hurries a key', async () => {
  const { api, path, states, runTo } = await issuerOn();
  const policy = { promoteAfterSeconds: 0, graceSeconds: 0, retireAfterIdleSeconds: 1 };
  expect(codesOf(await api.put(`${path}/rotation-policy`, policy))).toEqual([
    'not_published_yet',
    'idle_ignored',
  ]);
  await runTo(SECOND);
  await api.post(`${path}/keys`);
  expect(codesOf(await api.patch(path, { maxTtlSeconds: 1, publishAheadSeconds: 1 }))).toEqual([
    'short_publication',
    'ttl_capped',
  ]);
  await runTo(HOUR);
  expect(await states()).toEqual(['primary', 'staged']);
  for (const time of [HOUR + SECOND, DAY]) await runTo(time);
  expect(await states()).toEqual(['retiring', 'primary']);
  await runTo(DAY + 2 * MINUTE);
  expect(await states()).toEqual(['disabled', 'primary']);
});

test('force and a leak act at once, and a key that is enabled again waits again', async () => {
  const { api, path, states, published, runTo, post } = await issuerOn();
  await api.post(`${path}/rotate`);
  expect([
    await post('keys/2/promote', { force: true }),
    await post('keys/1/disable', { force: true }),
  ]).toEqual(['200', '200']);
  await runTo(DAY);
  expect([await post('keys/1/enable'), await post('keys/1/promote'), await post('rotate')]).toEqual([
    '200',
    '409 not_published_yet',
    '202',
  ]);
  const { status, body } = await api.call('POST', `${path}/rotate`, { disableOthers: true });
  await runTo(3 * DAY);
  expect([status, codesOf(body), await states(), await published()]).toEqual([
    200,
    ['caches_lag'],
    ['disabled', 'disabled', 'disabled', 'primary'],
    1,
  ]);
});

test('a repeated rotation takes a new grace, and keeps its own if none is given', async () => {
  const { api, path, runTo, post } = await issuerOn();
  for (const body of [{ graceSeconds: days(2) }, { graceSeconds: days(9) }, {}]) await post('rotate', body);
  await runTo(HOUR);
  expect((await api.get(`${path}/keys`)).items[0].retireAt).toBe(at(HOUR + 9 * DAY));
});

test.each([false, true])('a key that is enabled again ends (by an earlier version: %s)', async (earlier) => {
  const { sql, states, runTo, post } = await issuerOn();
  await post('keys');
  await post('keys/2/disable');
  await post('keys/2/enable');
  if (earlier) await sql('UPDATE keys SET retire_at = NULL').then(() => post('keys'));
  await runTo(HOUR + DAY);
  expect((await states())[1]).toBe('retiring');
  await runTo(HOUR + DAY + MINUTE);
  expect((await states())[1]).toBe('disabled');
});

test('a key that another system still signs with is not disabled by hand unasked', async () => {
  const { fate, runTo, post, clock } = await issuerOn({ secret: pemOf(PAIRS.ES256.privateKey) });
  await post('rotate', { graceSeconds: days(9) });
  for (const time of [HOUR, 3 * DAY]) await runTo(time);
  expect(await fate({ token: jwt({ alg: 'ES256' }, { iat: clock.now() / 1000 }, es256()) })).toBe('valid');
  expect(await post('keys/1/disable')).toBe('409 key_in_use');
});

test('an old key stays for the tokens of a node whose clock is ahead', async () => {
  const { sql, states, runTo, post } = await issuerOn({ maxTtlSeconds: 900 });
  await sql(
    `INSERT INTO nodes VALUES (gen_random_uuid(), 'a', 'http://a', '0.2.0', '{}', now(), now(), now() + interval '1 min', 1e9, 600)`,
  );
  await post('rotate');
  for (const time of [HOUR, HOUR + 25 * MINUTE]) await runTo(time);
  expect(await states()).toEqual(['retiring', 'primary']);
});

test('a key that was damaged is published afresh before it signs, and a copy can take its kid', async () => {
  const secret = pemOf(PAIRS.ES256.privateKey);
  const { api, path, sql, states, runTo, post } = await issuerOn();
  const flip = () =>
    sql('UPDATE keys SET sealed = set_byte(sealed, 30, get_byte(sealed, 30) # 1) WHERE version = 2');
  const look = () => api.put(`${path}/rotation-policy`, {});
  await post('rotate', { secret });
  await flip().then(look);
  await runTo(2 * HOUR);
  await flip().then(look);
  await runTo(3 * HOUR - 1);
  expect(await states()).toEqual(['primary', 'staged']);
  await flip();
  expect(await post('keys', { secret })).toBe('201');
});

test('no slow rotation takes the place of an unfinished answer to a leak', async () => {
  const { sql, states, post } = await issuerOn();
  await post('keys');
  await sql(`UPDATE keys SET held_back = 'rotation' WHERE version = 2`);
  expect([await post('rotate'), await post('rotate', { disableOthers: true }), await states()]).toEqual([
    '409 invalid_state',
    '200',
    ['disabled', 'primary'],
  ]);
});

test('going back to the old key calls a waiting rotation off', async () => {
  const { states, runTo, post } = await issuerOn();
  await post('rotate');
  await runTo(HOUR);
  expect([await post('rotate'), await post('keys/1/promote')]).toEqual(['202', '200']);
  await runTo(3 * HOUR);
  expect(await states()).toEqual(['primary', 'retiring', 'staged']);
});

test('a timetable and its keys come through a backup and a root key rotation', async () => {
  const { api, path, sign, clock } = await issuerOn({ algorithm: 'RS256' });
  const { token } = await sign({});
  await api.post(`${path}/rotate`);
  await api.post('/v1/root-key/rotate');
  const file = join(scratchFolder(), 'backup');
  await cliFor(api).output(['backup', file]);
  const database = await createDatabase();
  expect((await keyloft(['restore', file], outside(database)).ended).status).toBe(0);
  const restored = await steppedNode({ database, clock });
  expect((await restored.api.post(`${path}/verify`, { token })).valid).toBe(true);
  await restored.runAt(0, HOUR);
  expect((await restored.api.post(`${path}/sign`)).keyVersion).toBe(2);
});

test("without force or a leak, every unexpired token's key is published, and no key signs before its time", async () => {
  const { api, clock, sweep } = await steppedNode();
  const seconds = fc.constantFrom(1, 50, 300, 1000);
  const step = fc.oneof(
    { weight: 4, arbitrary: fc.record({ wait: seconds }) },
    {
      weight: 4,
      arbitrary: fc.record({
        verb: fc.constantFrom('promote', 'disable', 'enable', 'destroy'),
        back: fc.nat(2),
      }),
    },
    {
      weight: 3,
      arbitrary: fc.record({
        route: fc.constantFrom('rotate', 'keys'),
        graceSeconds: fc.constantFrom(undefined, 0),
      }),
    },
    fc.record({ settings: fc.record({ maxTtlSeconds: seconds, publishAheadSeconds: seconds }) }),
    fc.record({
      policy: fc.record({
        stageEverySeconds: seconds,
        promoteAfterSeconds: fc.constant(0),
        graceSeconds: fc.constant(0),
        retireAfterIdleSeconds: seconds,
        destroyAfterSeconds: fc.constant(0),
      }),
    }),
  );
  const signers = new Set();
  const property = fc.asyncProperty(fc.array(step, { minLength: 25, maxLength: 25 }), async (steps) => {
    let settings = { maxTtlSeconds: 300, publishAheadSeconds: 300 };
    const { path, sign, states } = await addIssuer(api, settings);
    const tokens = [];
    let signsFrom;
    for (const { wait, verb, back, route, graceSeconds, ...change } of [{}, ...steps]) {
      if (wait) clock.advance(wait * SECOND);
      const key = `${path}/keys/${verb && Math.max(1, (await states()).length - back)}`;
      if (verb) await (verb === 'destroy' ? api.call('DELETE', key) : api.call('POST', `${key}/${verb}`));
      if (route) await api.call('POST', `${path}/${route}`, route === 'rotate' ? { graceSeconds } : {});
      if (change.settings) await api.patch(path, (settings = change.settings));
      if (change.policy) await api.put(`${path}/rotation-policy`, change.policy);
      await sweep();

      const kids = (await api.get(`${path}/jwks.json`)).keys.map(({ kid }) => kid);
      const fresh = signsFrom ? clock.now() + settings.publishAheadSeconds * SECOND : 0;
      signsFrom = new Map(kids.map((kid) => [kid, signsFrom?.get(kid) ?? fresh]));
      const token = await sign({ ttlSeconds: settings.maxTtlSeconds });
      expect(signsFrom.get(token.kid)).toBeLessThanOrEqual(clock.now());
      tokens.push(token);
      signers.add(token.kid);
      for (const { kid, expiresAt } of tokens)
        if (Date.parse(expiresAt) > clock.now()) expect(kids).toContain(kid);
    }
    await api.delete(`${path}?force=true`);
  });
  await fc.assert(property, { numRuns: 8 });
  expect(signers.size).toBeGreaterThan(16);
});

test('the command line needs no flag to start, and shows the timetable without calling a key idle', async () => {
  const node = await nodeForTest({ clock: { now: Date.now } });
  const cli = cliFor(node);
  await cli.output('issuer register api');
  const token = await cli.output('issuer sign api');
  expect(await cli.output(`issuer verify api ${token}`)).toContain('Valid, under key 1.');
  const keys = createLocalJWKSet(await node.api.get('/v1/issuers/api/jwks.json'));
  const signed = await cli.output('issuer sign api --subject ada --audience a --ttl 1m --claims {"n":1}');
  expect((await jwtVerify(signed, keys, { audience: 'a' })).payload).toMatchObject({ sub: 'ada', n: 1 });
  expect(await cli.output('key rotate issuers/api --kid next')).toMatch(/staged. Keyloft promotes it at \d/);
  expect((await cli.run('key promote issuers/api 2')).stderr).toContain('Use --force');
  await cli.output('key promote issuers/api 2 --force');
  const list = await cli.output('key list issuers/api');
  expect(list).toMatch(
    /PUBLISHED SINCE +SIGNS FROM +CAN GO AT +KID[^]*next[^]*Key 1: .*Tokens that key 1 signed may still live/,
  );
  expect(list).not.toMatch(/(?<!not )safe to|idle/i);
});

test('a rotation goes on with a key that was staged by hand, and a policy that would not promote says so', async () => {
  const { api, path, runTo } = await issuerOn();
  await runTo(MINUTE);
  await api.post(`${path}/keys`);
  await runTo(2 * MINUTE);
  expect(await api.post(`${path}/rotate`)).toMatchObject({ version: 2, promoteAt: at(MINUTE + HOUR) });
  const policy = await api.put(`${path}/rotation-policy`, { stageEverySeconds: days(90) });
  expect(codesOf(policy)).toEqual(['awaiting_promotion']);
});
