import { generateKeyPairSync } from 'node:crypto';
import { DECADES } from './scene.js';

const pem = (...type) => generateKeyPairSync(...type).privateKey.export({ type: 'pkcs8', format: 'pem' });

/** By algorithm, a key to import */
const SECRETS = {
  ES256: () => pem('ec', { namedCurve: 'P-256' }),
  RS256: () => pem('rsa', { modulusLength: 2048 }),
  EdDSA: () => pem('ed25519'),
  HS256: () => 'a shared secret of more than 32 bytes, with ü',
};

const LASTING = { ttlSeconds: DECADES, maxTtlSeconds: DECADES, publishAheadSeconds: DECADES };

const sign = (scene, path) =>
  scene.sign(
    path,
    { subject: 'ada', audience: 'orders', claims: { größe: [1, { of: null }] }, type: 'at+jwt' },
    { audience: 'orders', type: 'at+jwt' },
  );

/** A keyring in every state, with an imported key as its primary. */
async function addIssuer(scene, algorithm, exportable) {
  const { api } = scene;
  const name = `${algorithm.toLowerCase()}${exportable ? '-exportable' : ''}`;
  const path = await scene.register('issuers', {
    name,
    algorithm,
    exportable,
    issuer: `https://keyloft.example.com/v1/issuers/${name}`,
    audiences: ['orders', 'billing'],
    ...LASTING,
  });
  await sign(scene, path);
  for (const fields of [{}, {}, { secret: SECRETS[algorithm](), kid: 'imported key' }]) {
    await scene.addKey(path, 'keys', fields);
    await api.post(`${path}/keys/${scene.keys[path].length}/promote`, { force: true, graceSeconds: DECADES });
    await sign(scene, path);
  }
  await scene.addKey(path, 'keys');
  for (const version of [1, 2]) await api.post(`${path}/keys/${version}/disable`, { force: true });
  await api.delete(`${path}/keys/1`);
}

/** Each algorithm, and an issuer that had a leak and is now in a rotation. */
export async function addIssuers(scene, { IssuerRegistration }) {
  for (const algorithm of IssuerRegistration.properties.algorithm.enum)
    await addIssuer(scene, algorithm, false);
  await addIssuer(scene, 'ES256', true);

  const path = await scene.register('issuers', { name: 'rotating', ...LASTING });
  await sign(scene, path);
  await scene.addKey(path, 'rotate', { disableOthers: true });
  await sign(scene, path);
  await scene.addKey(path, 'rotate');
}
