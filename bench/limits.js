// What a prefix and limits cost a signer, and whether more grants cost more.
import assert from 'node:assert/strict';
import { ADMIN_KEY, populate, traffic } from './fixtures.js';
import { rateRow } from './report.js';
import { alternate, call, loadOf } from './rig.js';

/** For each kind, limits that allow the traffic, and a change to a call that goes beyond them. */
const CASES = {
  components: [{ siteDomain: ['*.tenant-0.example.com'] }, { siteDomain: 'other.example.com' }],
  portals: [{ user: ['user-*'], roles: ['sales', 'buyer'] }, { user: 'admin' }],
  applications: [{ endpoint: ['order'], environment: ['live'] }, { environment: 'preview' }],
  issuers: [
    { subject: ['user-*'], audience: ['orders'], claims: ['role'], ttlSeconds: 300 },
    { subject: 'admin' },
  ],
};

const JWTS = {
  requests: Array.from({ length: 10_000 }, (_, n) => [
    '/v1/issuers/owner-0/sign',
    { subject: `user-${n}`, audience: 'orders', claims: { role: 'buyer' } },
  ]),
  expected: '"token":"',
};

export async function limits({ postgresUrl, folder, ...timing }) {
  const { server } = await populate(postgresUrl, { components: 100, portals: 100, applications: 100 });
  await call(server, ADMIN_KEY, 'POST', '/v1/issuers', { name: 'owner-0', algorithm: 'HS256' });
  for (const [kind, [where, beyond]] of Object.entries(CASES)) {
    const sent = kind === 'issuers' ? JWTS : traffic(kind, 'sign');
    const [path, body] = sent.requests[0];
    const under = (prefix) => ({ actions: ['sign'], on: `${kind}/${prefix}*`, where });
    const grantsOf = {
      plain: [{ actions: ['sign'], on: `${kind}/owner-0` }],
      limited: [under('owner-')],
      many: [...Array.from({ length: 199 }, (_, n) => under(`team-${n}-`)), under('owner-')],
    };
    const contenders = {};
    for (const [name, grants] of Object.entries(grantsOf)) {
      const caller = { name: `${kind}-${name}`, grants };
      const { apiKey } = await call(server, ADMIN_KEY, 'POST', '/v1/callers', caller);
      if (name !== 'plain')
        await assert.rejects(call(server, apiKey, 'POST', path, { ...body, ...beyond }), /do not allow that/);
      const load = loadOf(folder, apiKey, sent);
      contenders[name] = (seconds) => load(server, seconds);
    }
    const results = await alternate(contenders, timing);
    rateRow(`${kind} sign: limited over plain`, results, 'limited', 'plain');
    rateRow(`${kind} sign: 200 grants over plain`, results, 'many', 'plain');
  }
}
