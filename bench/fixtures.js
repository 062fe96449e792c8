// Databases and requests. Owners are written straight into the tables, since a million API calls would take an hour.
import { createHmac, hash, randomBytes } from 'node:crypto';
import { TimedClient } from '../dist/src/platform/database/timed-client.js';
import { sealContext } from '../dist/src/core/keyrings/key-seal.js';
import { Keysets } from '../dist/src/platform/sealing/keysets.js';
import { RootKeys } from '../dist/src/platform/sealing/root-keys.js';
import { call, startKeyloft } from './rig.js';

export const KINDS = ['components', 'portals', 'applications'];
export const ADMIN_KEY = randomBytes(32).toString('hex');
const ROOT_KEY = randomBytes(32).toString('base64');
const SITES = 10;

export const secretOf = (owner) => hash('sha256', `secret ${owner}`, 'base64url');
export const instanceIdOf = (owner, site) => hash('sha256', `${owner} ${site}`).slice(0, 44).toUpperCase();

const SETTINGS = {
  components: (owner) => ({
    renderUrl: `https://widgets.example.com/render${owner || ''}`,
    settingsUrl: `https://widgets.example.com/settings${owner || ''}`,
    siteDomain: `site-0.tenant-${owner}.example.com`,
    signedOver: 'json',
    maxAgeSeconds: null,
    editMaxAgeSeconds: 43200,
  }),
  portals: () => ({
    portalId: '12345',
    public: false,
    toleranceDays: 1,
    baseUrl: 'https://oxomi.com',
    filters: false,
    strictRoles: true,
    strictUsers: false,
  }),
  applications: () => ({ baseUrl: 'https://endpoints.example.com' }),
};

export async function connect(url) {
  const client = new TimedClient({ connectionString: url });
  client.timeoutMs = 600_000;
  await client.connect();
  return client;
}

async function addOwners(client, sealer, kind, count) {
  const names = Array.from({ length: count }, (_, owner) => `owner-${owner}`);
  const rows = await client.sql.query(
    `INSERT INTO owners (kind, name, settings, last_version, created_at)
     SELECT $1, *, 1, now() FROM unnest($2::text[], $3::jsonb[]) RETURNING id, kind, name`,
    [kind, names, names.map((_, owner) => SETTINGS[kind](owner))],
  );
  const sealed = rows.map((row) =>
    sealer.seal(sealContext(row, { version: 1, state: 'primary' }), Buffer.from(secretOf(row.name.slice(6)))),
  );
  await client.query(
    `INSERT INTO keys SELECT id, 1, 'primary', sealed, false, now(), now() FROM unnest($1::int[], $2::bytea[]) AS added (id, sealed)`,
    [rows.map(({ id }) => id), sealed],
  );
}

/** A node on a new database with this many owners of each kind. Each component has ten instances. */
export async function populate(postgresUrl, counts, build = {}) {
  const name = `bench_${randomBytes(4).toString('hex')}`;
  const admin = await connect(postgresUrl);
  await admin.query(`CREATE DATABASE ${name}`).finally(() => admin.end());
  const env = {
    KEYLOFT_DATABASE_URL: postgresUrl.replace('/postgres?', `/${name}?`),
    KEYLOFT_ROOT_KEY: ROOT_KEY,
    KEYLOFT_ADMIN_KEY: ADMIN_KEY,
  };
  const first = await startKeyloft(env, build);
  const grants = (build.checkout ? KINDS : [...KINDS, 'issuers', 'webhooks']).map((kind) => ({
    actions: ['sign', 'verify', 'explain'],
    on: `${kind}/*`,
  }));
  const { apiKey } = await call(first, ADMIN_KEY, 'POST', '/v1/callers', { name: 'bench', grants });
  await first.stop();

  const client = await connect(env.KEYLOFT_DATABASE_URL);
  const sealer = await new Keysets(new RootKeys(ROOT_KEY, 'the benchmark')).sealer(client.sql);
  for (const [kind, count] of Object.entries(counts)) await addOwners(client, sealer, kind, count);
  await client.query(`
    INSERT INTO instances SELECT id, format('site-%s.tenant-%s.example.com', site, substr(name, 7)),
      upper(left(encode(sha256(format('%s %s', substr(name, 7), site)::bytea), 'hex'), 44)), '{premium}', false
    FROM owners, generate_series(0, ${SITES - 1}) AS site WHERE kind = 'components' ORDER BY 1, 2;
    INSERT INTO endpoints SELECT id, 'order', '{"includeInHash": ["id", "name"], "defaults": {}, "separator": "||", "transformed": false, "timestamp": null}'
    FROM owners WHERE kind = 'applications'`);
  if (!build.checkout) await client.query(`UPDATE keys SET origin = 'imported'`);
  await client.query('VACUUM ANALYZE');
  await client.query('CHECKPOINT').finally(() => client.end());
  return { env, apiKey, server: await startKeyloft(env, build) };
}

const FIELDS = {
  components: (owner, n) => ({ siteDomain: `site-${n % SITES}.tenant-${owner}.example.com` }),
  portals: (_owner, n) => ({ user: `user-${n.toString(36)}@example.com`, roles: ['sales', 'buyer'] }),
  applications: (_owner, n) => ({ endpoint: 'order', parameters: { id: String(n), name: `Customer ${n}` } }),
};

const WITH_TOKEN = {
  components({ siteDomain }, owner, n) {
    const json = JSON.stringify({
      instanceid: instanceIdOf(owner, n % SITES),
      signdate: String(Date.now() - n),
      sitedomain: siteDomain,
      permissions: '',
      entitlements: 'premium',
    });
    return { token: `${btoa(json)}.${createHmac('sha256', secretOf(owner)).update(json).digest('base64')}` };
  },
  portals(fields, owner) {
    const text = `12345${fields.user}${Math.floor(Date.now() / 86_400_000)}${fields.roles}`;
    return { token: hash('md5', secretOf(owner) + hash('md5', secretOf(owner) + text)), ...fields };
  },
  applications: (fields, owner) => ({
    token: hash('sha256', `order${fields.parameters.id}${fields.parameters.name}live${secretOf(owner)}`),
    ...fields,
  }),
};

/** `count` different requests. `ownerOf` says to which owner the nth goes. */
export function traffic(kind, operation, { count = 10_000, ownerOf = () => 0 } = {}) {
  const requests = Array.from({ length: count }, (_, n) => {
    const owner = ownerOf(n);
    const fields = FIELDS[kind](owner, n);
    return [
      `/v1/${kind}/owner-${owner}/${operation}`,
      operation === 'sign' ? fields : WITH_TOKEN[kind](fields, owner, n),
    ];
  });
  return { requests, expected: operation === 'sign' ? '"token":"' : '"valid":true' };
}

const URIS = {
  components: ({ token }) => `/render?instance=${encodeURIComponent(token)}`,
  portals: ({ token, user, roles }) => `/p/12345?${new URLSearchParams({ user, roles, accessToken: token })}`,
  applications: ({ token, parameters }) =>
    `/owner-0/order?${new URLSearchParams({ ...parameters, hash: token })}`,
};

/** The same tokens as verify gets, as a proxy sends them. */
export function forwarded(kind) {
  const path = `/v1/${kind}/owner-0/auth${kind === 'components' ? '?endpoint=render' : ''}`;
  return {
    requests: traffic(kind, 'verify').requests.map(([, body]) => [path, URIS[kind](body)]),
    expected: '',
  };
}

export function inBatches({ requests, expected }, size) {
  const batches = Array.from({ length: requests.length / size }, (_, index) =>
    requests.slice(index * size, (index + 1) * size),
  );
  return {
    requests: batches.map((batch) => [`${batch[0][0]}/batch`, { items: batch.map(([, body]) => body) }]),
    expected,
    answers: size,
  };
}
