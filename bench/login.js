// Whether a login's key, which is stored nowhere, is as quick to check as a lasting one.
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { exportJWK, generateKeyPair, SignJWT } from 'jose';
import { ADMIN_KEY, KINDS, populate, traffic } from './fixtures.js';
import { rateRow } from './report.js';
import { alternate, call, loadOf, startKeyloft } from './rig.js';

const SUB = 'system:serviceaccount:shop:web';

export async function login({ postgresUrl, folder, ...timing }) {
  const { privateKey, publicKey } = await generateKeyPair('RS256');
  const jwksFile = join(folder, 'jwks.json');
  writeFileSync(jwksFile, JSON.stringify({ keys: [await exportJWK(publicKey)] }));
  const provider = { name: 'cluster', issuer: 'https://127.0.0.1', audience: 'keyloft', jwksFile };

  const { env, server: first } = await populate(postgresUrl, {
    components: 100,
    portals: 100,
    applications: 100,
  });
  await first.stop();
  const server = await startKeyloft({ ...env, KEYLOFT_IDENTITY_PROVIDERS: JSON.stringify([provider]) });
  // One caller has both keys, so nothing else differs.
  const { apiKey } = await call(server, ADMIN_KEY, 'POST', '/v1/callers', {
    name: 'web',
    grants: KINDS.map((kind) => ({ actions: ['verify'], on: `${kind}/*` })),
    identities: [{ provider: provider.name, claims: { sub: [SUB] } }],
  });

  async function logIn() {
    const token = await new SignJWT({ iss: provider.issuer, aud: provider.audience, sub: SUB })
      .setProtectedHeader({ alg: 'RS256' })
      .setExpirationTime('10m')
      .sign(privateKey);
    const answer = await call(server, '', 'POST', '/v1/login', { caller: 'web', token });
    assert.equal(answer.subject, `cluster:${SUB}`);
    return answer.apiKey;
  }

  for (const kind of KINDS) {
    const sent = traffic(kind, 'verify');
    const contenders = {
      lasting: (seconds) => loadOf(folder, apiKey, sent)(server, seconds),
      // Each round logs in, since a long run would outlast one key.
      login: async (seconds) => loadOf(folder, await logIn(), sent)(server, seconds),
    };
    rateRow(
      `${kind} verify: login's key over lasting`,
      await alternate(contenders, timing),
      'login',
      'lasting',
    );
  }
}
