// What a node makes of the least that each call takes, and how it refuses common mistakes.

/** By kind: the fields that a registration needs, and those that sign needs. */
const LEAST = {
  components: [
    {
      renderUrl: 'https://widgets.example.com/render',
      settingsUrl: 'https://widgets.example.com/settings',
      siteDomain: 'shop.example.com',
    },
    { siteDomain: 'shop.example.com' },
  ],
  portals: [{ portalId: '12345' }, { user: 'ada' }],
  applications: [{}, { endpoint: 'least' }],
  issuers: [{}, {}],
  webhooks: [{}, { body: '{}' }],
};

const VARIES = /^(id|instanceId|kid|apiKey|secret|warnings)$|(At|Since|From|Until)$/;

/** Without times, random values and advice. That a time is absent is a default too, so null stays. */
const steady = (answer) =>
  JSON.parse(JSON.stringify(answer, (key, value) => (value && VARIES.test(key) ? undefined : value)));

function jwtDefaults(token) {
  const [{ alg, typ }, claims] = token
    .split('.', 2)
    .map((part) => JSON.parse(Buffer.from(part, 'base64url')));
  return { alg, typ, claims: Object.keys(claims).sort(), lifetime: claims.exp - claims.iat };
}

async function storedDefaults(api, kinds) {
  const stored = {};
  const note = async (path) => (stored[path] = steady(await api.get(path)));
  for (const kind of kinds) {
    const path = `/v1/${kind}/least`;
    const [fields, signFields] = LEAST[kind];
    const { secret, secretEncoding } = await api.post(`/v1/${kind}`, { name: 'least', ...fields });
    stored[`${path}, its secret`] = { length: secret?.length, secretEncoding };
    for (const tail of ['', '/keys', '/rotation-policy']) await note(path + tail);
    if (kind === 'applications') {
      await api.put(`${path}/endpoints/least`, { includeInHash: [] });
      await note(`${path}/endpoints/least`);
    }
    if (kind === 'components') {
      await api.put(`${path}/instances/least.example.com`, {});
      await note(`${path}/instances/least.example.com`);
    }
    const { token } = await api.post(`${path}/sign`, signFields);
    if (kind === 'issuers') stored[`${path}, its token`] = jwtDefaults(token);
    await api.post(`${path}/rotate`, {});
    stored[`${path}, rotated`] = (await api.get(`${path}/keys`)).items.map(({ state, retireAt }) =>
      retireAt ? `${state}, for a time` : state,
    );
  }
  await api.post('/v1/callers', { name: 'least', grants: [{ actions: ['verify'], on: '*' }] });
  await note('/v1/callers/least');
  return stored;
}

async function refusals(api) {
  const portal = '/v1/portals/refusing';
  await api.post('/v1/portals', { name: 'refusing', portalId: '1', secret: 'the first secret' });
  await api.post('/v1/portals', { name: 'open', portalId: '2', public: true });
  await api.post(`${portal}/sign`, { user: 'ada' });
  const grants = [{ actions: ['verify'], on: '*' }];
  const verifier = api.as((await api.post('/v1/callers', { name: 'verifier', grants })).apiKey);
  const mistakes = {
    'an unknown API key': () => api.as('unknown').post(`${portal}/sign`, { user: 'ada' }),
    'no grant': () => verifier.post(`${portal}/sign`, { user: 'ada' }),
    'an unknown owner': () => api.post('/v1/portals/unknown/sign', { user: 'ada' }),
    'an unknown route': () => api.get('/v1/unknown'),
    'an unknown field': () => api.post(`${portal}/sign`, { user: 'ada', unknown: 1 }),
    'an unknown instance': () => api.post('/v1/components/least/sign', { siteDomain: 'unknown.example.com' }),
    'an unknown endpoint': () => api.post('/v1/applications/least/sign', { endpoint: 'unknown' }),
    'a name in use': () => api.post('/v1/portals', { name: 'refusing', portalId: '3' }),
    'a secret in use': () => api.post(`${portal}/keys`, { secret: 'the first secret' }),
    'another primary': () => api.post(`${portal}/rotate`, { expectedPrimary: 2 }),
    'disabling the primary': () => api.post(`${portal}/keys/1/disable`, {}),
    'rotating a public portal': () => api.post('/v1/portals/open/rotate', {}),
    'deleting the admin': () => api.delete('/v1/callers/admin'),
  };
  const answers = {};
  for (const [mistake, call] of Object.entries(mistakes))
    answers[mistake] = await call().then(
      () => 'accepted',
      ({ cause }) => `${cause.status} ${cause.code}`,
    );
  return answers;
}

export async function outcomesOf(api, { paths }) {
  const kinds = Object.keys(LEAST).filter((kind) => `/v1/${kind}` in paths);
  return { storedDefaults: await storedDefaults(api, kinds), refusals: await refusals(api) };
}
