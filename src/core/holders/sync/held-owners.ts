import type { EntityManager } from 'typeorm';
import { selectRows } from '../../../platform/database/sql.js';
import { HolderRow } from '../../keyrings/holder.entity.js';
import { COUNTING } from '../../keyrings/key-queries.js';
import { KeyRow } from '../../keyrings/key.entity.js';
import { OwnerRow } from '../../owners/owner.entity.js';
import { labelOf } from '../../owners/owners.js';
import type { Word } from './sync.dto.js';

/** The revisions between `lostAfter` and `lostBefore` are from a time that this database does not know. */
export interface Revisions {
  revision: number;
  lostAfter: number;
  lostBefore: number;
}

/** One owner as the database has it, with the holders that some words name. */
export interface HeldOwner {
  row: OwnerRow;
  /** Undefined until it has had a synced holder */
  revisions: Revisions | undefined;
  /** The undestroyed ones, and those that a word names */
  keys: KeyRow[];
  holders: Map<string, HolderRow>;
}

/** By label. It takes four queries, however many words there are. */
export async function readHeldOwners(
  db: EntityManager,
  words: readonly Word[],
  locking: boolean,
): Promise<Map<string, HeldOwner>> {
  const refs = [...new Set(words.map(({ owner }) => owner))].map((label) => label.split('/'));
  const rows = await selectRows(
    db,
    OwnerRow,
    'WHERE (kind, name) IN (SELECT * FROM unnest($1::text[], $2::text[]))',
    [refs.map(([kind]) => kind), refs.map(([, name]) => name)],
  );
  const owners = rows.map((row): HeldOwner => ({ row, revisions: undefined, keys: [], holders: new Map() }));
  const byId = new Map(owners.map((owner) => [owner.row.id, owner]));
  const byLabel = new Map(owners.map((owner) => [labelOf(owner.row), owner]));
  const ids = [...byId.keys()];

  const revisions = await db.query<(Revisions & { id: number })[]>(
    'SELECT owner_id AS id, revision, lost_after AS "lostAfter", lost_before AS "lostBefore" FROM revisions WHERE owner_id = ANY($1)',
    [ids],
  );
  for (const { id, ...own } of revisions) Object.assign(byId.get(id) ?? {}, { revisions: own });
  const keys = await selectRows(
    db,
    KeyRow,
    `WHERE owner_id = ANY($1) AND (state <> 'destroyed' OR key_id = ANY($2)) ORDER BY version DESC`,
    [ids, [...new Set(words.flatMap(({ has, signsWith }) => [...has, signsWith]))]],
  );
  for (const key of keys) byId.get(key.ownerId)?.keys.push(key);
  const holders = await selectRows(
    db,
    HolderRow,
    `WHERE (owner_id, name) IN (SELECT * FROM unnest($1::int[], $2::text[])) AND ${COUNTING} ${locking ? 'FOR UPDATE' : ''}`,
    [words.map(({ owner }) => byLabel.get(owner)?.row.id), words.map(({ holder }) => holder)],
  );
  for (const holder of holders) byId.get(holder.ownerId)?.holders.set(holder.name, holder);
  return byLabel;
}
