import { KeyloftError } from '../../platform/errors/keyloft-error.js';
import { Sealer } from '../../platform/sealing/sealer.js';
import { labelOf, type OwnerIdentity } from '../owners/owners.js';
import type { KeyState } from './key-states.js';
import { KeyRow } from './key.entity.js';

/** Binds a sealed value to its row. The owner's name is in it, so that swapping two names in SQL opens nothing. */
export function sealContext(owner: OwnerIdentity, key: { version: number; state: KeyState }): string {
  return `keyloft ${key.state === 'destroyed' ? 'digest' : 'secret'} ${labelOf(owner)} ${owner.id} ${key.version}`;
}

/** The key with `damagedAt` as its sealed value now shows it. */
export function inspected<Key extends Pick<KeyRow, 'version' | 'state' | 'sealed' | 'damagedAt'>>(
  sealer: Sealer,
  owner: OwnerIdentity,
  key: Key,
  now: Date,
): Key {
  const damaged = key.state !== 'destroyed' && !sealer.open(sealContext(owner, key), key.sealed);
  return damaged === (key.damagedAt !== null) ? key : { ...key, damagedAt: damaged ? now : null };
}

export function unreadableKey(label: string, version: number | string): KeyloftError {
  return new KeyloftError(
    'unreadable_key',
    `The stored key ${version} of ${label} is damaged and does not open. "keyloft status" says what to do.`,
  );
}
