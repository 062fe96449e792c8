import type { EntityManager } from 'typeorm';
import { one, selectRows } from '../../platform/database/sql.js';
import type { OwnerIdentity } from '../owners/owners.js';
import type { Holder } from './assessment/facts.js';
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

/** SQL for the holders that count. One with a lease ends with its caller. */
export const COUNTING = '(lease_seconds IS NULL OR caller IS NOT NULL)';

/** An owner's holders, and its revision if it has ever had a synced one. */
export async function holdingsOf(
  db: EntityManager,
  { id }: OwnerIdentity,
): Promise<{ revision: number | null; holders: Holder[] }> {
  return one(
    db,
    `SELECT (SELECT revision FROM revisions WHERE owner_id = $1), (SELECT coalesce(json_agg(holder), '[]') FROM (
       SELECT name, synced, verifies, signs, has, signs_with AS "signsWith", revision,
         CASE WHEN NOT synced THEN extract(epoch FROM seen_at) * 1000 END AS "confirmedAt" FROM holders
       WHERE owner_id = $1 AND ${COUNTING} ORDER BY name) AS holder) AS holders`,
    [id],
  );
}
