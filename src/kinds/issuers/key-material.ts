import { createPrivateKey, generateKeyPair, randomBytes, type KeyObject } from 'node:crypto';
import { promisify } from 'node:util';
import type { KeyMaterial } from '../../core/keyrings/key-rules.js';
import type { SecretEncoding, ShownSecret } from '../../core/keyrings/secret-input.js';
import { SHARED_SECRET } from '../../core/keyrings/shared-secret.js';
import { jwkThumbprint, publicMembers } from '../../formats/jwk.js';
import { Secret } from '../../formats/secret.js';
import { packKey, sharedBytesOf, unpackKey } from '../../formats/verifiers/packed-key.js';
import { KeyloftError } from '../../platform/errors/keyloft-error.js';
import { readPrivateKey, readSharedSecret, type PairAlgorithm } from './key-import.js';

const generate = promisify(generateKeyPair);

// On the thread pool: an RSA key takes up to half a second.
const GENERATORS: Record<PairAlgorithm, () => Promise<{ privateKey: KeyObject }>> = {
  ES256: () => generate('ec', { namedCurve: 'P-256' }),
  RS256: () => generate('rsa', { modulusLength: 2048 }),
  EdDSA: () => generate('ed25519', undefined),
};

const notExportable = (): KeyloftError =>
  new KeyloftError(
    'not_exportable',
    'The issuer was not registered as exportable, so its private keys never leave Keyloft. Verifiers need only its jwks.json.',
  );

const SEALED_KEYS = {
  kid: (secret) => unpackKey(secret)?.kid,
  identity(secret) {
    const key = unpackKey(secret);
    if (!key) return secret.expose();
    return key.algorithm === 'HS256' ? sharedBytesOf(key) : Buffer.from(jwkThumbprint(key.jwk));
  },
} satisfies Partial<KeyMaterial>;

export function keyPairs(algorithm: PairAlgorithm, exportable: boolean): KeyMaterial {
  const pack = (key: KeyObject, kid: string | undefined): Secret => {
    const jwk = key.export({ format: 'jwk' });
    return packKey({ algorithm, exportable, kid: kid ?? jwkThumbprint(jwk), jwk });
  };
  return {
    ...SEALED_KEYS,
    generate: async ({ kid }) => pack((await GENERATORS[algorithm]()).privateKey, kid),
    import(fields) {
      const { key, kid } = readPrivateKey(fields, algorithm);
      return { secret: pack(key, fields.kid ?? kid), warnings: [] };
    },
    showNew: () => ({}),
    publicHalf(secret) {
      const key = unpackKey(secret);
      return key?.algorithm === algorithm
        ? { ...publicMembers(key.jwk), kid: key.kid, alg: algorithm }
        : undefined;
    },
    reveal(secret, encoding) {
      const key = unpackKey(secret);
      if (!key?.exportable || key.algorithm === 'HS256') throw notExportable();
      const pem = createPrivateKey({ key: key.jwk, format: 'jwk' }).export({ type: 'pkcs8', format: 'pem' });
      return SHARED_SECRET.reveal(Secret.from(pem), encoding);
    },
  };
}

function packShared(secret: Secret, kid = randomBytes(12).toString('base64url')): Secret {
  const jwk = { kty: 'oct', k: secret.expose().toString('base64url') };
  return packKey({ algorithm: 'HS256', exportable: true, kid, jwk });
}

function showShared(secret: Secret, encoding: SecretEncoding | undefined): ShownSecret {
  const key = unpackKey(secret);
  if (key?.algorithm !== 'HS256') throw notExportable();
  return SHARED_SECRET.reveal(Secret.from(sharedBytesOf(key)), encoding);
}

const SHORT = { code: 'weak_secret', detail: 'The secret is shorter than the 32 bytes that HS256 asks for.' };

export const HS256_SECRETS: KeyMaterial = {
  ...SEALED_KEYS,
  generate: async ({ kid }) => packShared(await SHARED_SECRET.generate({}), kid),
  import(fields) {
    const { kid, ...shared } = readSharedSecret(fields);
    const { secret, warnings } = SHARED_SECRET.import(shared);
    const others = warnings.filter(({ code }) => code !== SHORT.code);
    return {
      secret: packShared(secret, fields.kid ?? kid),
      warnings: secret.expose().length < 32 ? [SHORT, ...others] : others,
    };
  },
  showNew: showShared,
  reveal: showShared,
};
