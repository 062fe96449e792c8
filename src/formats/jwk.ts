import { hash, type JsonWebKey } from 'node:crypto';

/** Only the members that make up the public key, in the order of RFC 7638. */
export function publicMembers({ crv, e, kty, n, x, y }: JsonWebKey): JsonWebKey {
  return kty === 'RSA' ? { e, kty, n } : { crv, kty, x, y };
}

/**
 * The RFC 7638 thumbprint of a key pair.
 *
 * @example
 * const kid = jwkThumbprint(createPublicKey(pem).export({ format: 'jwk' }));
 */
export function jwkThumbprint(jwk: JsonWebKey): string {
  return hash('sha256', JSON.stringify(publicMembers(jwk)), 'base64url');
}
