import { createPublicKey, KeyObject } from 'node:crypto';
import { P256_ORDER, readPrivateDer, readPublicDer, type KeyNumbers } from './key-der.js';

// OpenSSL loads a key whatever its numbers are. Using it may then abort the process, last for minutes, or let anyone
// sign. So the numbers are checked here first.

const ALGORITHM_OF = { rsa: 'RS256', prime256v1: 'ES256', ed25519: 'EdDSA' };

/** OpenSSL's own limit */
const MAX_RSA_BITS = 16_384;

function inRange(key: Exclude<KeyNumbers, { type: 'other' }>): boolean {
  if (key.type === 'ed25519') return (key.d ?? key.point)?.length === 32;
  if (key.type === 'prime256v1')
    return key.d === undefined ? (key.point?.length ?? 0) > 32 : key.d > 0n && key.d < P256_ORDER;
  const { n = 0n, e = 0n, ...secret } = key.numbers;
  return e >= 3n && e < 2n ** 64n && Object.values(secret).every((number) => number < n);
}

/** What the key is, if it is unfit for the algorithm. It completes the sentence "The key is …". */
export function keyFault(key: KeyNumbers, algorithm: string, maxRsaBits = MAX_RSA_BITS): string | undefined {
  if (key.type === 'other') return `a key of type ${key.name}. Keyloft takes P-256, RSA and Ed25519`;
  if (ALGORITHM_OF[key.type] !== algorithm)
    return `a key for ${ALGORITHM_OF[key.type]}, and the algorithm is ${algorithm}`;
  const bits = key.type === 'rsa' ? key.numbers.n?.toString(2).length : undefined;
  if (bits !== undefined && (bits < 2048 || bits > maxRsaBits))
    return `an RSA key of ${bits} bits. It must have 2,048 to ${maxRsaBits.toLocaleString('en')}`;
  return inRange(key) ? undefined : 'damaged: its numbers are out of range, or do not belong together';
}

/** By way of DER, since that export throws on a bad key. A JWK export and `asymmetricKeyDetails` may abort. */
function numbersOf(key: KeyObject): KeyNumbers | undefined {
  try {
    return key.type === 'private'
      ? readPrivateDer(key.export({ format: 'der', type: 'pkcs8' }))
      : readPublicDer(key.export({ format: 'der', type: 'spki' }));
  } catch {
    return undefined;
  }
}

function keyObjectFault(key: KeyObject, algorithm: string): string | undefined {
  if (!(key instanceof KeyObject)) return 'not a KeyObject of node:crypto';
  if (key.type === 'secret') {
    if (algorithm !== 'HS256') return `a shared secret, and the algorithm is ${algorithm}`;
    return key.symmetricKeySize === 0 ? 'empty' : undefined;
  }
  const numbers = numbersOf(key);
  return numbers ? keyFault(numbers, algorithm) : 'damaged';
}

/** A public key that was derived from a private one still holds its scalar, unchecked, and no export shows that. */
function rebuilt(key: KeyObject): KeyObject {
  if (key.type !== 'public') return key;
  return createPublicKey({ key: key.export({ format: 'der', type: 'spki' }), format: 'der', type: 'spki' });
}

const checked = new WeakMap<KeyObject, { algorithm: string; key: KeyObject }>();

/** The key to use in place of a user's. Throws a TypeError unless it is fit for the algorithm. */
export function fitKey(key: KeyObject, algorithm: string): KeyObject {
  let known = checked.get(key);
  if (!known || known.algorithm !== algorithm) {
    const fault = keyObjectFault(key, algorithm);
    if (fault) throw new TypeError(`The key is ${fault}.`);
    checked.set(key, (known = { algorithm, key: rebuilt(key) }));
  }
  return known.key;
}
