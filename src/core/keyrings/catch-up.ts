import type { Sealer } from '../../platform/sealing/sealer.js';
import type { OwnerIdentity } from '../owners/owners.js';
import type { Facts } from './assessment/facts.js';
import { inspected } from './key-seal.js';
import { redated } from './key-states.js';
import type { KeyRow } from './key.entity.js';
import { ending, republished } from './timetable.js';

/** What has happened to stored keys without anyone's doing, in order, each with its name in the audit chain. */
export function unrecorded(
  facts: Facts,
  owner: OwnerIdentity,
  sealer: Sealer,
): { action: 'key.redate' | 'key.damage' | 'key.recover'; key: KeyRow }[] {
  return redated(facts.keys, facts.time).flatMap((dated, index) => {
    // An earlier version gave a published key that was enabled again no end.
    const key = ending(dated, facts);
    const found = inspected(sealer, owner, key, new Date(facts.time.now));
    const events: ReturnType<typeof unrecorded> =
      key === facts.keys[index] ? [] : [{ action: 'key.redate', key }];
    if (found === key) return events;
    // A damaged key is missing from the key set.
    return found.damagedAt
      ? [...events, { action: 'key.damage', key: found }]
      : [...events, { action: 'key.recover', key: republished(found, facts) }];
  });
}
