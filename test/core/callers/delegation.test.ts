import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DAY, nodeForFile, START } from '../../support/node.js';
import { addPortal, codesOf, freshName } from '../../support/owners.js';

const node = nodeForFile();
const inDays = (days) => new Date(START + days * DAY).toISOString();

async function team(grants = (prefix) => [{ actions: ['manage', 'sign'], on: `*/${prefix}*` }], fields = {}) {
  const prefix = `${freshName('team')}-`;
  const all = [{ actions: ['delegate'], on: `*/${prefix}*` }, ...grants(prefix)];
  const { apiKey } = await node.api.post('/v1/callers', { name: `${prefix}lead`, grants: all, ...fields });
  return { prefix, grants: all, api: node.api.as(apiKey), at: (name) => `/v1/callers/${prefix}${name}` };
}

test('a delegate runs its own callers, which outlive it and get its expiry and rate', async () => {
  const { api, prefix, at } = await team(undefined, { expiresAt: inDays(30), ratePerSecond: 500 });
  const { path } = await addPortal(api, { name: `${prefix}de` });
  const web = await api.post('/v1/callers', {
    name: `${prefix}web`,
    grants: [{ actions: ['sign'], on: `portals/${prefix}*` }],
  });
  expect(web).toMatchObject({ expiresAt: inDays(30), ratePerSecond: 500 });
  await api.patch(at('web'), { ratePerSecond: 100 });
  const { apiKey } = await api.post(`${at('web')}/rotate`);
  await node.api.delete(at('lead'));
  expect((await api.as(apiKey).post(`${path}/sign`, { user: 'ada' })).keyVersion).toBe(1);
});

test('it cannot touch itself or a wider caller, and learns nothing of other names', async () => {
  const { api, prefix, at } = await team();
  const other = await team();
  await node.api.post('/v1/callers', {
    name: `${prefix}wide`,
    grants: [{ actions: ['sign'], on: 'portals/*' }],
  });
  const answers = (path) =>
    Promise.all([
      api.call('GET', path),
      api.call('PATCH', path, { grants: [] }),
      api.call('POST', `${path}/rotate`),
      api.call('DELETE', path),
    ]);
  for (const path of [at('lead'), at('wide'), other.at('lead'), other.at('none'), '/v1/callers/admin'])
    expect((await answers(path)).map(({ status }) => status)).toEqual([403, 403, 403, 403]);
  for (const name of [`${other.prefix}lead`, `${other.prefix}none`])
    expect(await api.outcome('POST', '/v1/callers', { name, grants: [] })).toBe('403 forbidden');
});

test("a delegate's list has only its callers, and pages past those that it may not see", async () => {
  const { api, prefix } = await team();
  for (const [index, name] of ['a', 'b', 'c', 'd', 'e', 'f', 'g'].entries())
    await node.api.post('/v1/callers', {
      name: prefix + name,
      grants: index % 3 ? [{ actions: ['read'], on: '*' }] : [],
    });
  const first = await api.get('/v1/callers?limit=2');
  const second = await api.get(`/v1/callers?limit=2&after=${first.next}`);
  expect([...first.items, ...second.items].map(({ name }) => name.at(-1)).concat(second.next)).toEqual([
    'a',
    'd',
    'g',
    null,
  ]);
});

test('an admin who widens a caller whose key a delegate has is warned, until it is rotated', async () => {
  const { api, prefix, at } = await team();
  const grants = (action) => [{ actions: [action], on: `portals/${prefix}*` }];
  await api.post('/v1/callers', { name: `${prefix}web`, grants: grants('manage') });
  const warnings = async (action) => codesOf(await node.api.patch(at('web'), { grants: grants(action) }));
  expect([await warnings('read'), await warnings('reveal')]).toEqual([[], ['delegate_has_key']]);
  await node.api.post(`${at('web')}/rotate`);
  expect(await warnings('hold')).toEqual([]);
});

test('an auditor reads the entries of its owners, and on * all of them, the callers and the nodes', async () => {
  const { api, prefix } = await team((own) => [{ actions: ['audit', 'manage'], on: `*/${own}*` }]);
  for (const name of [`${prefix}a`, `x${prefix}a`, `${prefix}b`]) await addPortal(node.api, { name });
  const first = await api.get('/v1/audit?limit=3');
  const { items, next } = await api.get(`/v1/audit?limit=3&after=${first.next}`);
  expect([...first.items, ...items].map(({ target }) => target.replace(prefix, '')).concat(next)).toEqual([
    'portals/a',
    'portals/a',
    'portals/b',
    'portals/b',
    null,
  ]);

  const { apiKey } = await node.api.post('/v1/callers', {
    name: freshName(),
    grants: [{ actions: ['audit'], on: '*' }],
  });
  const auditor = api.as(apiKey);
  for (const path of ['/v1/audit/verify', '/v1/nodes', '/v1/callers/admin'])
    expect([await auditor.outcome('GET', path), await api.outcome('GET', path)]).toEqual([
      '200',
      '403 forbidden',
    ]);
  expect((await auditor.get('/v1/audit?target=callers/admin')).items).not.toEqual([]);
});

// What grants allow, worked out by trying every case of a small world. It shares no code with the product.
const glob = (pattern, text) => new RegExp(`^${pattern.replaceAll('*', '.*')}$`).test(text);
const IMPLIES = { manage: ['read', 'rotate', 'provision'], rotate: ['read'], audit: ['read'] };
const ACTIONS = ['sign', 'verify', 'read', 'rotate', 'manage', 'hold', 'audit', 'delegate', 'admin'];
const TEXTS = ['a', 'ab', 'abz', 'az', 'b', 'z', 'bz'];
const CALLS = TEXTS.flatMap((subject) =>
  [[], ['a'], ['b']].flatMap((claims) =>
    [60, 300, 900].map((ttlSeconds) => ({ subject, claims, ttlSeconds })),
  ),
);

const signs = (where, { subject, claims, ttlSeconds }) =>
  !where ||
  ((where.subject ?? ['*']).some((pattern) => glob(pattern, subject)) &&
    claims.every((name) => (where.claims ?? []).some((pattern) => glob(pattern, name))) &&
    ttlSeconds <= (where.ttlSeconds ?? Infinity));

function powersOf(grants, prefix) {
  const owners = ['issuers', 'portals'].flatMap((kind) =>
    [`${prefix}a`, `${prefix}ab`, `${prefix}b`, prefix.slice(0, -1), 'other'].map(
      (name) => `${kind}/${name}`,
    ),
  );
  return grants.flatMap(({ actions, on, where }) =>
    owners
      .filter((label) => glob(on, label))
      .flatMap((label) =>
        actions
          .flatMap((action) => [action, ...(IMPLIES[action] ?? [])])
          .flatMap((action) =>
            action === 'sign'
              ? CALLS.filter((call) => signs(where, call)).map(
                  (call) => `sign ${label} ${JSON.stringify(call)}`,
                )
              : [`${action} ${label}`],
          ),
      ),
  );
}

test("no sequence of a delegate's calls ends with a caller that goes beyond it", async () => {
  const patterns = fc.array(fc.constantFrom('*', 'a', 'a*', 'ab*', '*z', '*bz', 'az'), {
    minLength: 1,
    maxLength: 2,
  });
  const where = fc.record(
    { subject: patterns, claims: patterns, ttlSeconds: fc.constantFrom(60, 300) },
    { requiredKeys: [] },
  );
  const grant = (actions, scopes) =>
    fc.oneof(
      fc.record({
        actions: fc.array(fc.constantFrom(...actions), { minLength: 1, maxLength: 2 }),
        on: fc.constantFrom(...scopes),
      }),
      fc.record({
        actions: fc.constant(['sign']),
        on: fc.constantFrom(...scopes.filter((on) => on.startsWith('issuers'))),
        where,
      }),
    );
  const inside = ['*/P*', 'issuers/P*', 'issuers/Pa*', 'issuers/Pa', 'portals/Pa*'];
  const bounds = {
    expiresAt: fc.constantFrom(null, inDays(10), inDays(20)),
    ratePerSecond: fc.constantFrom(null, 5000, 9000),
  };
  const call = fc.record({
    verb: fc.constantFrom('create', 'create', 'change', 'change', 'rotate'),
    name: fc.constantFrom('Pa', 'Pa', 'Pb', 'Plead', 'xP'),
    body: fc.record(
      {
        grants: fc.array(grant(ACTIONS, [...inside, ...inside, '*', 'issuers/*']), {
          minLength: 1,
          maxLength: 1,
        }),
        ...bounds,
      },
      { requiredKeys: ['grants'] },
    ),
  });
  const own = fc.array(grant(ACTIONS.slice(0, -2), [...inside, 'issuers/*']), { minLength: 3, maxLength: 5 });
  let accepted = 0;

  await fc.assert(
    fc.asyncProperty(
      own,
      fc.record(bounds),
      fc.array(call, { minLength: 30, maxLength: 30 }),
      async (grants, limits, calls) => {
        const named = (value, prefix) =>
          JSON.parse(JSON.stringify(value).replace(/([/"x])P/g, `$1${prefix}`));
        const lead = await team((prefix) => named(grants, prefix), limits);
        const { api, prefix } = lead;
        const allowed = new Set(
          powersOf(lead.grants.slice(1), prefix).filter((power) => power.includes(`/${prefix}`)),
        );
        for (const { verb, name, body } of named(calls, prefix)) {
          const path = `/v1/callers/${name}`;
          const { status } = await (verb === 'create'
            ? api.call('POST', '/v1/callers', { name, ...body })
            : verb === 'change'
              ? api.call('PATCH', path, body, { 'if-match': '*' })
              : api.call('POST', `${path}/rotate`));
          if (status >= 300) continue;
          const caller = await node.api.get(path);
          expect([
            name.startsWith(prefix),
            powersOf(caller.grants, prefix).filter((power) => !allowed.has(power)),
          ]).toEqual([true, []]);
          expect((caller.expiresAt ?? 'never') <= (limits.expiresAt ?? 'never')).toBe(true);
          expect(caller.ratePerSecond ?? Infinity).toBeLessThanOrEqual(limits.ratePerSecond ?? Infinity);
          accepted++;
        }
      },
    ),
    { numRuns: Number(process.env.KEYLOFT_TEST_RUNS ?? 20), endOnFailure: true },
  );
  expect(accepted).toBeGreaterThan(20);
}, 600_000);
