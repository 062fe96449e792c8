// What one costly request, or a long past, costs everyone else.
import { once } from 'node:events';
import { request } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { ADMIN_KEY, connect, populate, traffic } from './fixtures.js';
import { row } from './report.js';
import { alternate, call, median } from './rig.js';

const many = (count, make) => Array.from({ length: count }, (_, n) => make(n));
const json = (value) => Buffer.from(JSON.stringify(value));
const batch = (count, item) => json({ items: Array(count).fill(item) });
const parameters = (count) => Object.fromEntries(many(count, (n) => [n.toString(36).padStart(4, 'p'), 1]));
const endpoints = (count, round) =>
  Buffer.from(
    `<endpoint-folder>${many(count, (n) => `<endpoint name="${round}${n.toString(36)}"/>`).join('')}</endpoint-folder>`,
  );

const XML = { 'content-type': 'application/xml' };
const GITHUB = { 'x-hub-signature-256': `sha256=${'0'.repeat(64)}` };
const HASH = { token: '0'.repeat(64), endpoint: 'long' };
const PORTAL_BATCH = batch(1000, { token: '0'.repeat(32), user: 'u'.repeat(900), uri: '/a' });
const LARGE_JSON = JSON.stringify({ items: many(30_000, (n) => ({ id: n, ü: 'a/b' })) });

/** Each gives a route, a body and headers for a round. The owners named `full` have 32 keys. */
const COSTLY = {
  'import of 40,000 endpoints': (round) => ['applications/owner-1/import', endpoints(40_000, round), XML],
  'import of 5,000 endpoints': (round) => ['applications/owner-1/import', endpoints(5000, round), XML],
  'batch on a 16,000-character default': (_round, token) => [
    'applications/owner-0/verify/batch',
    batch(1000, { ...HASH, token }),
  ],
  'verify with 80,000 parameters': () => [
    'applications/owner-0/verify',
    json({ ...HASH, parameters: parameters(80_000) }),
  ],
  'verify with 19,000 parameters': () => [
    'applications/owner-0/verify',
    json({ ...HASH, parameters: parameters(19_000) }),
  ],
  'verify of a URL with 80,000': () => [
    'applications/owner-0/verify',
    json({ url: `/owner-0/long?${new URLSearchParams(parameters(80_000))}` }),
  ],
  'verify of 1 MB under 32 keys': () => [
    'applications/full/verify',
    json({ ...HASH, parameters: { a: 'x'.repeat(1e6) } }),
  ],
  'portal batch, 32 keys and 61 days': () => [
    'portals/full/verify/batch',
    batch(20, JSON.parse(PORTAL_BATCH).items[0]),
  ],
  'making an RSA key': () => ['issuers/rsa/keys', json({})],
  '1,000 RS256 signatures': () => ['issuers/rsa/sign/batch', batch(1000, {})],
  'webhook of 25 MiB under 32 keys': () => ['webhooks/full/verify/raw', Buffer.alloc(25 * 2 ** 20), GITHUB],
  'webhook of 1 MB in JSON, 32 keys': () => [
    'webhooks/full/verify',
    json({ body: 'x'.repeat(1e6), headers: GITHUB }),
  ],
  'explain of a 700 KB webhook': () => ['webhooks/one/explain', json({ body: LARGE_JSON, headers: GITHUB })],
};

function send({ url }, path, body, headers) {
  const all = { authorization: `Bearer ${ADMIN_KEY}`, 'content-type': 'application/json', ...headers };
  return request(`${url}/v1/${path}`, { method: 'POST', headers: all, agent: false }).end(body);
}

/** Returns a good hash for the endpoint `long`. */
async function setUp(server) {
  const admin = (method, path, body) => call(server, ADMIN_KEY, method, `/v1/${path}`, body);
  await admin('POST', 'portals', { name: 'full', portalId: '1', toleranceDays: 30 });
  await admin('POST', 'applications', { name: 'full' });
  await admin('POST', 'issuers', { name: 'rsa', algorithm: 'RS256' });
  for (const name of ['full', 'one']) await admin('POST', 'webhooks', { name, format: 'github' });
  for (const kind of ['portals', 'applications', 'webhooks'])
    for (let count = 1; count < 32; count++) await admin('POST', `${kind}/full/keys`);
  for (const name of ['owner-0', 'full'])
    await admin('PUT', `applications/${name}/endpoints/long`, {
      includeInHash: ['a'],
      defaults: { a: 'ü'.repeat(16_000) },
    });
  return (await admin('POST', 'applications/owner-0/sign', { endpoint: 'long' })).token;
}

export async function fairness({ postgresUrl, rounds }) {
  const { server, apiKey } = await populate(postgresUrl, { components: 1, applications: 2 });
  const token = await setUp(server);
  const [verify] = traffic('components', 'verify', { count: 1 }).requests;

  for (const [label, make] of Object.entries(COSTLY)) {
    const waits = [];
    let status;
    for (let round = 0; round < rounds; round++) {
      status = undefined;
      const sent = once(send(server, ...make(round, token)), 'response').then(async ([response]) => {
        await once(response.resume(), 'end');
        status = response.statusCode;
      });
      let worst = 0;
      while (status === undefined) {
        const started = performance.now();
        await call(server, apiKey, 'POST', ...verify);
        worst = Math.max(worst, performance.now() - started);
      }
      await sent;
      waits.push(worst);
    }
    row(`ms waited: ${label}`, median(waits), `worst ${Math.max(...waits).toFixed(0)}; answered ${status}`);
  }

  const abandoned = many(3, () =>
    send(server, 'portals/full/verify/batch', PORTAL_BATCH).on('error', () => undefined),
  );
  await sleep(500);
  for (const sending of abandoned) sending.destroy();
  const before = server.cpuSeconds();
  await sleep(2000);
  row('CPU ms in the 2 s after three callers hung up', (server.cpuSeconds() - before) * 1000, '');
}

export async function history({ postgresUrl, rounds }) {
  const { server, env } = await populate(postgresUrl, { components: 2 });
  const admin = (method, path, body) => call(server, ADMIN_KEY, method, `/v1/components/${path}`, body);
  const primaries = { 'owner-0': 1, 'owner-1': 1 };
  let made = 0;
  const cycle = async (name, imported) => {
    const { version } = await admin(
      'POST',
      `${name}/rotate`,
      imported ? { secret: `a long imported secret ${made++}` } : {},
    );
    await admin('POST', `${name}/keys/${primaries[name]}/disable`);
    await admin('DELETE', `${name}/keys/${primaries[name]}`);
    primaries[name] = version;
  };
  await cycle('owner-1');
  const client = await connect(env.KEYLOFT_DATABASE_URL);
  await client
    .query(
      `
    INSERT INTO keys SELECT (jsonb_populate_record(keys, jsonb_build_object('version', n, 'digest_bucket', n))).*
    FROM keys, generate_series(3, 10002) AS n WHERE state = 'destroyed';
    INSERT INTO usage SELECT owner_id, version, 'bench', 'epoch', 1, 1, 0, '2000-01-01' FROM keys WHERE state = 'destroyed';
    UPDATE owners SET last_version = 10002 WHERE name = 'owner-1'; ANALYZE`,
    )
    .finally(() => client.end());

  for (const imported of [false, true]) {
    const timed = (name) => async () => {
      const started = performance.now();
      for (let count = 0; count < 10; count++) await cycle(name, imported);
      return { ms: (performance.now() - started) / 10 };
    };
    const results = await alternate({ long: timed('owner-1'), short: timed('owner-0') }, { rounds });
    row(
      `${imported ? 'imported' : 'generated'} key's life: 10,000 destroyed, over few`,
      results.ratio('long', 'short', 'ms'),
      ['long', 'short'].map((name) => `${results.median(name, 'ms').toFixed(1)} ms`).join(' over '),
    );
  }
}
