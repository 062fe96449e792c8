import { generateKeyPairSync, sign } from 'node:crypto';

export const PAIRS = {
  ES256: generateKeyPairSync('ec', { namedCurve: 'P-256' }),
  RS256: generateKeyPairSync('rsa', { modulusLength: 2048 }),
  EdDSA: generateKeyPairSync('ed25519'),
};

export const pemOf = (key, type = 'pkcs8', more = {}) => key.export({ type, format: 'pem', ...more });

export const es256 =
  (key = PAIRS.ES256.privateKey, dsaEncoding = 'ieee-p1363') =>
  (input) =>
    sign('sha256', input, { key, dsaEncoding });
