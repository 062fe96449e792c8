import { createHash } from 'node:crypto';
import { parseHexDigest, sameDigest } from './encodings.js';
import { Secret, type SecretInput } from './secret.js';

export type Environment = 'live' | 'preview';

export interface EndpointFields {
  endpoint: string;
  /** The values of the include-in-hash parameters in their listed order, a repeated one already joined */
  values: readonly string[];
  environment: Environment;
}

/** The text that comes before the secret. */
export function endpointMessage({ endpoint, values, environment }: EndpointFields): string {
  return endpoint + values.join('') + environment;
}

/**
 * Makes an OpenEndpoints hash.
 *
 * @example
 * signEndpointHash(secret, { endpoint: 'helloworld', values: ['abc', 'def'], environment: 'live' });
 */
export function signEndpointHash(secret: SecretInput, fields: EndpointFields): string {
  return Secret.from(secret).hexDigest('sha256', endpointMessage(fields), '');
}

/** For trying many secrets. A long message is hashed once for them all. */
export function endpointHasher(fields: EndpointFields): (secret: Secret) => string {
  const message = endpointMessage(fields);
  if (message.length < 4096) return (secret) => secret.hexDigest('sha256', message, '');
  const start = createHash('sha256').update(message);
  return (secret) => secret.hexDigestAfter(start);
}

/**
 * Checks a hash, in either letter case.
 *
 * @example
 * verifyEndpointHash(secret, hash, { endpoint: 'helloworld', values: ['abc', 'def'], environment: 'live' });
 */
export function verifyEndpointHash(secret: SecretInput, token: string, fields: EndpointFields): boolean {
  const digest = parseHexDigest(token, 32);
  return !!digest && sameDigest(digest, signEndpointHash(secret, fields));
}
