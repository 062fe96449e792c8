import type { KeyTime } from '../../platform/cluster/clock-gap.js';
import { KeyloftError } from '../../platform/errors/keyloft-error.js';
import { demand } from '../callers/gate.js';
import { unreadableKey } from '../keyrings/key-seal.js';
import type { LiveKey } from '../keyrings/keyring.js';
import { labelOf } from '../owners/owners.js';
import type { Call } from './scheme.js';

/** The staged key with which a person wants a token, to try it at the other side before promoting. */
export function keyToProbe({ owner, caller }: Call<unknown>, version: number, time: KeyTime): LiveKey {
  demand(caller, 'rotate', owner.kind, owner.name);
  if (owner.keyring.damaged.includes(version)) throw unreadableKey(labelOf(owner), version);
  const key = owner.keys.find((candidate) => candidate.version === version);
  if (key?.state !== 'staged')
    throw new KeyloftError(
      'invalid_state',
      `keyVersion must name a staged key, and ${key ? `key ${version} is ${key.state}` : `${labelOf(owner)} has no key ${version}`}. Leave it out to sign as usual.`,
    );
  const from = owner.signsFrom(key, time);
  if (from > time.now)
    throw new KeyloftError(
      'not_published_yet',
      `Verifiers may not have key ${version} before ${new Date(from).toISOString()}, so a probe would prove nothing.`,
    );
  return key;
}
