import { createPrivateKey, createSecretKey, type JsonWebKey } from 'node:crypto';
import type { LiveKey } from '../../core/keyrings/keyring.js';
import { readJsonObject } from '../json.js';
import type { JwtAlgorithm, JwtKey } from '../jwt.js';
import { Secret } from '../secret.js';

/** What is sealed for each key. Someone who can write to the database can change the settings, but none of this. */
export interface SealedKey {
  algorithm: JwtAlgorithm;
  exportable: boolean;
  kid: string;
  jwk: JsonWebKey;
}

export const packKey = (key: SealedKey): Secret => Secret.from(JSON.stringify(key));

/** Undefined for a plain secret, as a node of version 0.1.0 would stage if it came back. */
export function unpackKey(secret: Secret): SealedKey | undefined {
  return readJsonObject(secret.expose()) as SealedKey | undefined;
}

export const sharedBytesOf = ({ jwk }: SealedKey): Buffer => Buffer.from(jwk.k ?? '', 'base64url');

const loaded = new WeakMap<Secret, Required<JwtKey>>();

/** The key, ready for use, if it was made for this algorithm. */
export function jwtKeyOf({ secret }: LiveKey, algorithm: JwtAlgorithm): Required<JwtKey> | undefined {
  let key = loaded.get(secret);
  if (!key) {
    const sealed = unpackKey(secret);
    if (!sealed) return undefined;
    const object =
      sealed.algorithm === 'HS256'
        ? createSecretKey(sharedBytesOf(sealed))
        : createPrivateKey({ key: sealed.jwk, format: 'jwk' });
    loaded.set(secret, (key = { algorithm: sealed.algorithm, kid: sealed.kid, key: object }));
  }
  return key.algorithm === algorithm ? key : undefined;
}
