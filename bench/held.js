// What hold() verifies in one process, beside the bare node:crypto work and two JWT libraries.
import { createHmac, createPublicKey, createSecretKey, timingSafeEqual, verify } from 'node:crypto';
import { setImmediate } from 'node:timers/promises';
import { createVerifier } from 'fast-jwt';
import { importJWK, jwtVerify } from 'jose';
import { Keyloft } from '../dist/src/client/index.js';
import { ADMIN_KEY, populate, secretOf, traffic } from './fixtures.js';
import { row } from './report.js';
import { median } from './rig.js';

const SLICE_MS = 50;
const EXPECTED = { issuer: 'https://login.example.com', audience: 'orders' };

/** Verifications for each second of this process's CPU time, its thread pool's too. `check` throws on a refusal. */
async function rateOf(check, tokens) {
  // The holder renews its lease and reports its usage here.
  await setImmediate();
  const [started, before] = [performance.now(), process.cpuUsage()];
  let count = 0;
  for (let at = Math.floor(Math.random() * tokens.length); performance.now() - started < SLICE_MS;)
    for (const end = count + 20; count < end; count++) {
      const outcome = check(tokens[at++ % tokens.length]);
      if (outcome instanceof Promise && (await outcome).valid === false)
        throw new Error('A good token was refused.');
    }
  const { user, system } = process.cpuUsage(before);
  return (count / (user + system)) * 1e6;
}

/** The sides take short turns, so that whatever else the machine does hits them alike. */
async function compare(label, sides, tokens, { rounds, seconds }) {
  const entries = Object.entries(sides);
  const turns = [];
  const warmUp = 10;
  for (let turn = 0; turn < warmUp + (rounds * seconds * 250) / SLICE_MS; turn++) {
    const rates = {};
    for (const [name, check] of turn % 2 ? entries.toReversed() : entries)
      rates[name] = await rateOf(check, tokens);
    if (turn >= warmUp) turns.push(rates);
  }
  const shown = (name) => `${(median(turns.map((rates) => rates[name])) / 1000).toFixed(1)}k/s`;
  for (const [name] of entries.slice(1))
    row(
      `hold() over ${name}: ${label}`,
      median(turns.map((rates) => rates.held / rates[name])),
      `${shown('held')} over ${shown(name)}, by CPU time`,
    );
}

function demand(holds) {
  if (!holds) throw new Error('A good token was refused.');
}

async function components(keyloft, plan) {
  const held = await keyloft.component('owner-0').hold();
  const key = createSecretKey(Buffer.from(secretOf(0)));
  function bare(token) {
    const [data, signature] = token.split('.').map((part) => Buffer.from(part, 'base64'));
    demand(timingSafeEqual(createHmac('sha256', key).update(data).digest(), signature));
    return JSON.parse(data.toString());
  }
  const tokens = traffic('components', 'verify').requests.map(([, { token }]) => token);
  await compare('component', { held: (token) => held.verify({ token }), 'node:crypto': bare }, tokens, plan);
  await held.close();
}

async function jwts(keyloft, algorithm, plan) {
  const shared = algorithm === 'HS256';
  const { issuer, audience } = EXPECTED;
  await keyloft.issuers.register({
    name: algorithm,
    algorithm,
    issuer,
    secret: shared ? secretOf(0) : undefined,
  });
  const held = await keyloft.issuer(algorithm).hold();
  const items = Array.from({ length: 1000 }, (_, n) => ({
    subject: `user-${n}`,
    audience,
    claims: { role: 'buyer' },
  }));
  const tokens = (await held.signBatch({ items })).results.map(({ token }) => token);
  const jwk = shared ? undefined : (await held.keySet()).keys[0];
  const key = shared
    ? createSecretKey(Buffer.from(secretOf(0)))
    : createPublicKey({ key: jwk, format: 'jwk' });
  // jose is quickest with a CryptoKey, which it need not import for each token.
  const joseKey = shared
    ? await crypto.subtle.importKey('raw', key.export(), { name: 'HMAC', hash: 'SHA-256' }, false, ['verify'])
    : await importJWK(jwk, algorithm);
  const joseOptions = { ...EXPECTED, algorithms: [algorithm] };
  function bare(token) {
    const [head, payload, text] = token.split('.');
    const [signed, signature] = [`${head}.${payload}`, Buffer.from(text, 'base64url')];
    demand(
      shared
        ? timingSafeEqual(createHmac('sha256', key).update(signed).digest(), signature)
        : verify('sha256', Buffer.from(signed), { key, dsaEncoding: 'ieee-p1363' }, signature),
    );
    return JSON.parse(Buffer.from(payload, 'base64url').toString());
  }
  const sides = {
    held: (token) => held.verify({ token, audience }),
    'node:crypto': bare,
    jose: (token) => jwtVerify(token, joseKey, joseOptions),
    'fast-jwt': createVerifier({
      key: shared ? secretOf(0) : key.export({ type: 'spki', format: 'pem' }),
      algorithms: [algorithm],
      allowedIss: issuer,
      allowedAud: audience,
      cache: false,
    }),
  };
  await compare(algorithm, sides, tokens, plan);
  await held.close();
}

export async function held({ postgresUrl, ...plan }) {
  const { server } = await populate(postgresUrl, { components: 1 });
  const keyloft = new Keyloft({ url: server.url, apiKey: ADMIN_KEY, timeoutMs: 60_000 });
  await components(keyloft, plan);
  for (const algorithm of ['HS256', 'ES256', 'RS256']) await jwts(keyloft, algorithm, plan);
}
