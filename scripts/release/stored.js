import { setTimeout as sleep } from 'node:timers/promises';
import { ADMIN_KEY, readJson, ROOT_KEY, withFolder, withNode } from './checkout.js';
import { DECADES, Scene } from './scene.js';
import { addIssuers } from './stored-issuers.js';
import { addWebhooks } from './stored-webhooks.js';

const EARLIER_ROOT_KEY = Buffer.alloc(32, 'earlier root key').toString('base64');

const POLICY = {
  stageEverySeconds: DECADES,
  promoteAfterSeconds: DECADES,
  graceSeconds: DECADES,
  destroyAfterSeconds: DECADES,
};

/** A keyring in every state, and instances of which one is revoked. */
async function addComponent(scene) {
  const { api } = scene;
  const path = await scene.register('components', {
    name: 'widget',
    renderUrl: 'https://widgets.example.com/render',
    settingsUrl: 'https://widgets.example.com/settings',
    siteDomain: 'shop.example.com',
    editMaxAgeSeconds: DECADES,
    secret: 'first secret of the widget',
  });
  await api.put(`${path}/instances/pro.example.com`, { entitlements: ['pro', 'größe'] });
  await api.put(`${path}/instances/gone.example.com`, {});
  const signFor = (siteDomain) => scene.sign(path, { siteDomain });
  await signFor('shop.example.com');
  for (const fields of [{}, { secret: 'third secret of the widget, with ü' }, {}]) {
    await scene.addKey(path, 'rotate', { graceSeconds: DECADES, ...fields });
    await signFor('pro.example.com');
  }
  await scene.sign(path, { siteDomain: 'shop.example.com', mode: 'edit' }, { endpoint: 'settings' });
  await signFor('gone.example.com');
  await scene.addKey(path, 'keys');
  for (const version of [1, 2]) await api.post(`${path}/keys/${version}/disable`, { force: true });
  await api.delete(`${path}/keys/1`);
  await api.delete(`${path}/instances/gone.example.com`);
  await api.put(`${path}/revocations/${'AB'.repeat(22)}`);
}

/** A leak, a public portal, and a name whose earlier owner had a leak of its own. */
async function addPortals(scene) {
  const shop = await scene.register('portals', { name: 'shop', portalId: '12345', secret: 'leaked secret' });
  await scene.sign(shop, { user: 'ada' });
  await scene.addKey(shop, 'rotate', { disableOthers: true });
  await scene.sign(shop, { user: 'ada', roles: ['buyer', 'staff'] });

  await scene.sign(await scene.register('portals', { name: 'open', portalId: '777', public: true }), {});

  const reused = await scene.register('portals', { name: 'reused', portalId: '1', secret: 'earlier owner' });
  await scene.addKey(reused, 'rotate', { disableOthers: true });
  await scene.api.delete(`${reused}?force=true`);
  await scene.register('portals', { name: 'reused', portalId: '2', toleranceDays: 3 });
}

/** Endpoints, and a policy that has staged a key. */
async function addApplication(scene) {
  const { api } = scene;
  const path = await scene.register('applications', { name: 'forms', baseUrl: 'https://forms.example.com' });
  await api.put(`${path}/endpoints/hello`, { includeInHash: ['foo', 'long'], defaults: { long: 'def' } });
  await api.put(`${path}/endpoints/timed`, {
    includeInHash: ['id', 'at'],
    separator: '--',
    timestamp: { parameter: 'at', maxAgeSeconds: DECADES },
  });
  await scene.sign(path, { endpoint: 'hello', parameters: { foo: 'abc' } });
  await api.put(`${path}/rotation-policy`, { ...POLICY, stageEverySeconds: 1 });
  for (let tries = 0; (await api.get(`${path}/keys`)).items.length < 2; tries++) {
    if (tries === 300) throw new Error('The policy staged no key.');
    await sleep(200);
  }
  await api.put(`${path}/rotation-policy`, POLICY);
  await scene.noteKey(path);
}

/** A caller in its grace, which also verifies each token, and one that was deleted. */
async function addCallers({ api, callers, tokens }) {
  const grants = [
    { actions: ['verify'], on: '*' },
    { actions: ['sign', 'read'], on: 'portals/shop' },
  ];
  const expiresAt = new Date(Date.now() + DECADES * 1000).toISOString();
  const old = await api.post('/v1/callers', { name: 'backend', grants, expiresAt, ratePerSecond: 1000 });
  for (const token of tokens)
    token.answer = await api.as(old.apiKey).post(`${token.path}/verify`, token.input);
  const fresh = await api.post('/v1/callers/backend/rotate', { graceSeconds: DECADES });
  const deleted = await api.post('/v1/callers', { name: 'deleted', grants });
  await api.delete('/v1/callers/deleted');
  callers.push(
    { name: 'backend', apiKey: old.apiKey, works: true },
    { name: 'backend', apiKey: fresh.apiKey, works: true },
    { name: 'deleted', apiKey: deleted.apiKey, works: false },
  );
}

async function answersOf(api, owners) {
  const paths = [
    ...['components', 'portals', 'applications', 'issuers', 'webhooks', 'callers/backend', 'root-key'].map(
      (name) => `/v1/${name}`,
    ),
    ...owners.flatMap((path) => ['', '/keys', '/usage', '/rotation-policy'].map((tail) => path + tail)),
    '/v1/components/widget/instances',
    '/v1/components/widget/revocations',
    '/v1/applications/forms/endpoints',
  ];
  const answers = {};
  for (const path of paths) answers[path] = await api.get(path);
  for (const { name, algorithm, issuer } of answers['/v1/issuers'].items) {
    if (algorithm === 'HS256') continue;
    for (const tail of ['jwks.json', ...(issuer ? ['.well-known/openid-configuration'] : [])])
      answers[`/v1/issuers/${name}/${tail}`] = await api.get(`/v1/issuers/${name}/${tail}`);
  }
  return answers;
}

/** A backup that the checkout writes, with its keys and what the checkout says is in it. */
export function storedBy(checkout) {
  return withFolder(async (folder) => {
    const env = (...rootKeys) => ({ KEYLOFT_DATA_DIR: folder, KEYLOFT_ROOT_KEY: rootKeys.join() });
    const { keys, tokens, callers } = await withNode(checkout, env(EARLIER_ROOT_KEY), async (api) => {
      const scene = new Scene(api);
      const { schemas } = readJson(checkout, 'openapi.json').components;
      for (const add of [addComponent, addPortals, addApplication, addIssuers, addWebhooks, addCallers])
        await add(scene, schemas);
      return scene;
    });
    // So that the audit chain spans two audit keys.
    await withNode(checkout, env(ROOT_KEY, EARLIER_ROOT_KEY), (api) => api.post('/v1/root-key/rotate'));
    // A node writes its last usage when it stops, so the backup comes from a fresh one.
    return withNode(checkout, env(ROOT_KEY), async (api) => ({
      note: 'Every key and secret here guards test data only.',
      rootKey: ROOT_KEY,
      adminKey: ADMIN_KEY,
      callers,
      keys,
      tokens,
      answers: await answersOf(api, Object.keys(keys)),
      audit: (await api.get('/v1/audit?limit=1000')).items,
      auditHead: (await api.get('/v1/audit/verify')).head,
      backup: await api.get('/v1/backup'),
      recordedAt: new Date().toISOString(),
    }));
  });
}
