import type { EntityManager } from 'typeorm';
import { selectRows } from '../../platform/database/sql.js';
import type { OwnerIdentity } from '../owners/owners.js';
import { KeyRow } from './key.entity.js';

// A keyring may have thousands of destroyed keys, so none of these reads them all.

/** In `where`, $1 is the owner. Oldest first. */
function find(
  db: EntityManager,
  owner: OwnerIdentity,
  where: string,
  values: unknown[] = [],
  limit?: number,
): Promise<KeyRow[]> {
  return selectRows(db, KeyRow, `WHERE owner_id = $1 AND ${where} ORDER BY version LIMIT ${limit ?? 'ALL'}`, [
    owner.id,
    ...values,
  ]);
}

/** The undestroyed keys, and the newest whatever its state, since a policy counts from it. */
export function keysOf(db: EntityManager, owner: OwnerIdentity): Promise<KeyRow[]> {
  const wanted = `ARRAY(SELECT version FROM keys WHERE owner_id = $1 AND state <> 'destroyed')
    || (SELECT max(version) FROM keys WHERE owner_id = $1)`;
  return find(db, owner, `version = ANY(${wanted})`);
}

export function destroyedKeys(
  db: EntityManager,
  owner: OwnerIdentity,
  after: number,
  limit: number,
): Promise<KeyRow[]> {
  return find(db, owner, "state = 'destroyed' AND version > $2", [Math.min(after, 2 ** 31 - 1)], limit);
}

export type KeyClue = { version: number } | { kid: string } | { bucket: number };

/** The destroyed keys that may fit a clue. */
export function destroyedKeysBy(db: EntityManager, owner: OwnerIdentity, clue: KeyClue): Promise<KeyRow[]> {
  const fits =
    'version' in clue
      ? 'version = $2'
      : 'kid' in clue
        ? 'kid = $2'
        : 'digest_bucket = $2 OR digest_bucket IS NULL';
  return find(db, owner, `state = 'destroyed' AND (${fits})`, Object.values(clue));
}
