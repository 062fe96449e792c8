let count = 0;
export const freshName = (prefix = 'name') => `${prefix}-${++count}`;

export const SITE = 'shop.example.com';
export const COMPONENT = {
  renderUrl: 'https://widgets.example.com/render',
  settingsUrl: 'https://widgets.example.com/settings',
  siteDomain: SITE,
};

async function register(api, kind, fields) {
  const registered = await api.post(`/v1/${kind}`, { name: freshName(), ...fields });
  const path = `/v1/${kind}/${registered.name}`;
  return {
    ...registered,
    path,
    label: `${kind}/${registered.name}`,
    sign: (input) => api.post(`${path}/sign`, input),
    verify: (input) => api.post(`${path}/verify`, input),
    /** "valid", or the code of the refusal */
    fate: async (input) => (await api.post(`${path}/verify`, input)).code ?? 'valid',
    states: async () => (await api.get(`${path}/keys?limit=1000`)).items.map(({ state }) => state),
  };
}

export const addComponent = (api, fields = {}) => register(api, 'components', { ...COMPONENT, ...fields });
export const addPortal = (api, fields = {}) => register(api, 'portals', { portalId: '12345', ...fields });

export const addIssuer = (api, fields = {}) => register(api, 'issuers', fields);

export const addWebhook = (api, fields = {}) => register(api, 'webhooks', fields);

export async function addApplication(
  api,
  fields = {},
  endpoints = { helloworld: { includeInHash: ['foo', 'long'] } },
) {
  const application = await register(api, 'applications', fields);
  for (const [name, rule] of Object.entries(endpoints))
    await api.put(`${application.path}/endpoints/${name}`, rule);
  return application;
}

export const HELLO = { endpoint: 'helloworld', parameters: { foo: 'abc', long: 'def' } };

/** For tests that hold for every kind: how to add an owner, and fields that both sign and verify take. */
export const KINDS = [
  { kind: 'components', add: addComponent, fields: { siteDomain: SITE } },
  { kind: 'portals', add: addPortal, fields: { user: 'test' } },
  { kind: 'applications', add: addApplication, fields: HELLO },
  // Key pairs rotate by a timetable, and have tests of their own.
  {
    kind: 'issuers',
    add: (api, fields = {}) => addIssuer(api, { algorithm: 'HS256', kid: 'shared', ...fields }),
    fields: { audience: 'orders' },
  },
  {
    kind: 'webhooks',
    add: (api, fields = {}) => addWebhook(api, { format: 'github', ...fields }),
    fields: { body: '{}' },
  },
];

export async function addCaller(api, actions, on = '*', fields = {}) {
  const caller = await api.post('/v1/callers', {
    name: freshName('caller'),
    grants: [{ actions, on }],
    ...fields,
  });
  return { ...caller, api: api.as(caller.apiKey) };
}

export const codesOf = ({ warnings = [] }) => warnings.map(({ code }) => code);

export const securityXml = (...secrets) =>
  `<security>${secrets.map((secret) => `<secret-key>${secret}</secret-key>`).join('')}</security>`;

export const importXml = (api, path, xml, query = '') =>
  api.post(`${path}/import${query}`, xml, { 'content-type': 'application/xml' });

/** The concerns, or those about one target. */
export const concernsOf = async (api, target?) =>
  (await api.get('/v1/attention?limit=1000')).concerns.filter(
    (concern) => !target || concern.target === target,
  );

/** What verify takes for a token that this owner signs. */
export const tokenOf = async (owner, fields) => ({ ...fields, token: (await owner.sign(fields)).token });

/** An answer as it would be if a JWT had no random id, so that two signings can be compared. */
export const withoutJti = (answer) =>
  JSON.parse(JSON.stringify(answer), (name, value) => {
    const payload = name === 'token' && /^eyJ[\w-]+\.([\w-]+)\.[\w-]+$/.exec(value)?.[1];
    return payload
      ? Buffer.from(payload, 'base64url')
          .toString()
          .replace(/"jti":"[^"]+"/, '')
      : value;
  });
