import Fastify from 'fastify';
import { expect, test } from 'vitest';
import { RouteTable } from '../../../src/platform/http/route-table.js';
import { nodeForFile } from '../../support/node.js';
import { addCaller, addComponent, addPortal, SITE } from '../../support/owners.js';

const node = nodeForFile();

const ACTIONS = [
  'sign',
  'sign-edit',
  'verify',
  'explain',
  'provision',
  'read',
  'rotate',
  'manage',
  'hold',
  'reveal',
  'audit',
];
const KINDS = ['components', 'portals', 'applications', 'issuers', 'webhooks'];

// Who may call what, stated apart from the routes' own rules. The first match counts, and `admin` may call all.
const OPEN =
  /^(GET|HEAD) \/(healthz|readyz|openapi\.json|docs|console|$|v1\/issuers\/:name\/(jwks|\.well-known))/;
const ANY_CALLER =
  /^GET \/v1\/(whoami|attention|failures|traffic|components|portals|applications|issuers|webhooks)$/;
const ON_EVERYTHING = [
  [/^GET \/v1\/(callers|audit|nodes)/, ['audit']],
  [/^\w+ \/v1\/(callers|audit|root-key|nodes|backup|notify)/, []],
  [/^GET \/metrics$/, ['audit', 'read', 'rotate', 'manage']],
  [/^DELETE \/v1\/attention\//, []],
];
const ON_OWNER = [
  [/^POST \/v1\/components\/:name\/sign/, ['sign', 'sign-edit']],
  [/^POST .*\/(sign|sign\/batch|reissue)$/, ['sign']],
  [/^POST .*\/(verify|verify\/batch|verify\/raw)$/, ['verify']],
  [/^GET .*\/auth$/, ['verify']],
  [/^POST .*\/explain$/, ['explain']],
  [/^POST .*\/reveal$|^GET .*\/security\.xml$/, ['reveal']],
  [/^(GET|PUT) .*\/instances|^GET .*\/revocations$/, ['provision', 'manage']],
  [
    /^GET .*\/(:name|keys|usage|rotation-policy|endpoints|:endpoint|holders|callers)$/,
    ['audit', 'read', 'rotate', 'manage'],
  ],
  [/^POST .*\/(keys|rotate|promote|disable|enable|confirm)$/, ['rotate', 'manage']],
  [/^DELETE .*\/:holder$/, ['hold', 'manage']],
  [/^(POST|PUT|PATCH|DELETE) \/v1\/(components|portals|applications|issuers|webhooks)/, ['manage']],
];

function allowed(route, action, on) {
  if (action === 'admin' || ANY_CALLER.test(route)) return true;
  // The body names the owners, and test/core/holders checks each of those.
  if (route === 'POST /v1/sync') return action === 'hold';
  if (route === 'GET /v1/audit') return action === 'audit';
  const everywhere = ON_EVERYTHING.find(([pattern]) => pattern.test(route));
  if (everywhere) return on === '*' && everywhere[1].includes(action);
  const [, actions] =
    ON_OWNER.find(([pattern]) => pattern.test(route)) ?? expect.fail(`${route} has no rule in this test`);
  const kind = route.split('/')[2];
  return actions.includes(action) && ['*', `${kind}/*`, `${kind}/target`].includes(on);
}

/** Calls a route for an owner that does not exist, so that nothing changes and 403 must come before 404. */
async function statusOf(api, { method, url }) {
  const path = url.replace(':name', 'target').replace(':version', '1').replace(/:\w+/, 'x');
  // The name decides a registration's access. The secret is refused only after that.
  const registration = {
    '/v1/components': { renderUrl: 'https://a.example', settingsUrl: 'https://a.example', siteDomain: 'a' },
    '/v1/portals': { portalId: '1' },
    '/v1/applications': {},
    '/v1/issuers': {},
    '/v1/webhooks': {},
  }[path];
  const body = registration ? { name: 'target', secret: '', ...registration } : { unknown: true };
  return (await api.call(method, path, ['GET', 'HEAD'].includes(method) ? undefined : body)).status;
}

test('every route has an access rule, and only the listed ones are open', async () => {
  expect(node.routes.length).toBeGreaterThan(60);
  for (const route of node.routes) {
    const name = `${route.method} ${route.url}`;
    expect([name, route.operation.access === 'anyone']).toEqual([name, OPEN.test(name)]);
    for (const key of [null, 'not-a-key']) {
      expect([name, (await statusOf(node.api.as(key), route)) === 401]).toEqual([name, !OPEN.test(name)]);
    }
  }
});

test('a route without a rule cannot be added', () => {
  const fastify = Fastify();
  new RouteTable().watch(fastify, () => undefined);
  expect(() => fastify.get('/forgotten', () => 'secret')).toThrow('GET /forgotten declares no access rule');
});

test.each([...ACTIONS, 'admin'])(
  'the action %s, in each scope, opens just its own routes',
  async (action) => {
    const scopes =
      action === 'admin'
        ? ['*']
        : [
            '*',
            ...KINDS.flatMap((kind) => [`${kind}/*`, `${kind}/target`]),
            'portals/targe',
            'portals/target2',
          ];
    const routes = node.routes.filter(({ operation }) => operation.access !== 'anyone');
    for (const on of scopes) {
      const { api } = await addCaller(node.api, [action], on);
      const wrong = await Promise.all(
        routes.map(async (route) => {
          const name = `${route.method} ${route.url}`;
          const status = await statusOf(api, route);
          const right = allowed(name, action, on) ? [200, 400, 404].includes(status) : status === 403;
          return right ? [] : [`${on}: ${name} gave ${status}`];
        }),
      );
      expect(wrong.flat()).toEqual([]);
    }
  },
);

test('edit tokens need sign-edit and the others sign, in a batch too', async () => {
  const { path, label } = await addComponent(node.api);
  const items = ['runtime', 'preview', 'edit'].map((mode) => ({ siteDomain: SITE, mode }));
  for (const [action, refused] of [
    ['sign', [false, false, true]],
    ['sign-edit', [true, true, false]],
  ]) {
    const { api } = await addCaller(node.api, [action], label);
    const { results } = await api.post(`${path}/sign/batch`, { items });
    expect(results.map(({ error }) => error?.code === 'forbidden')).toEqual(refused);
    expect(await api.outcome('POST', `${path}/sign`, items[2])).toBe(refused[2] ? '403 forbidden' : '200');
  }
});

test('lists show only what the caller may read', async () => {
  const [mine] = [await addPortal(node.api), await addPortal(node.api), await addComponent(node.api)];
  const grants = [
    { actions: ['read'], on: mine.label },
    { actions: ['sign'], on: '*' },
  ];
  const { api } = await addCaller(node.api, [], '*', { grants });
  expect((await api.get('/v1/portals')).items.map(({ name }) => name)).toEqual([mine.name]);
  expect((await api.get('/v1/components')).items).toEqual([]);
});

test('the API key is checked before the body is read', async () => {
  const { status, headers } = await node.api.as(null).call('POST', '/v1/portals', '{broken');
  expect([status, headers.get('www-authenticate')]).toEqual([401, 'Bearer']);
});
