import type { EntityManager, SelectQueryBuilder } from 'typeorm';
import type { OwnerIdentity } from '../owners/owners.js';
import { KeyRow } from './key.entity.js';

// A keyring may have thousands of destroyed keys, so none of these reads them all.

function find(
  db: EntityManager,
  owner: OwnerIdentity,
  where: string,
  parameters: object = {},
): SelectQueryBuilder<KeyRow> {
  return db
    .createQueryBuilder(KeyRow, 'row')
    .where(`owner_id = :owner AND (${where})`, { owner: owner.id, ...parameters })
    .orderBy('row.version');
}

/** The undestroyed keys, and the newest whatever its state, since a policy counts from it. Oldest first. */
export function keysOf(db: EntityManager, owner: OwnerIdentity): Promise<KeyRow[]> {
  const wanted = `ARRAY(SELECT version FROM keys WHERE owner_id = :owner AND state <> 'destroyed')
    || (SELECT max(version) FROM keys WHERE owner_id = :owner)`;
  return find(db, owner, `version = ANY(${wanted})`).getMany();
}

export function destroyedKeys(
  db: EntityManager,
  owner: OwnerIdentity,
  after: number,
  limit: number,
): Promise<KeyRow[]> {
  return find(db, owner, "state = 'destroyed' AND version > :after", { after: Math.min(after, 2 ** 31 - 1) })
    .limit(limit)
    .getMany();
}

export type KeyClue = { version: number } | { kid: string } | { bucket: number };

/** The destroyed keys that may fit a clue. */
export function destroyedKeysBy(db: EntityManager, owner: OwnerIdentity, clue: KeyClue): Promise<KeyRow[]> {
  const fits =
    'version' in clue
      ? 'version = :version'
      : 'kid' in clue
        ? 'kid = :kid'
        : 'digest_bucket = :bucket OR digest_bucket IS NULL';
  return find(db, owner, `state = 'destroyed' AND (${fits})`, clue).getMany();
}
