import type { EntityManager } from 'typeorm';
import { selectRows } from '../../platform/database/sql.js';
import { KeyloftError, quote } from '../../platform/errors/keyloft-error.js';
import { isBehind } from '../keyrings/assessment/holdings.js';
import { HolderRow, MAX_HOLDERS } from '../keyrings/holder.entity.js';
import { COUNTING } from '../keyrings/key-queries.js';
import type { KeyRow } from '../keyrings/key.entity.js';
import { labelOf, type OwnerIdentity, type OwnerRef } from '../owners/owners.js';
import type { HolderView } from './holders.dto.js';

export const GONE_BACK =
  'It has keys from a time that Keyloft no longer knows, as after a restore or a new registration. It keeps them until a person accepts that it goes back.';

export async function holderNamed(
  db: EntityManager,
  { id }: OwnerIdentity,
  name: string,
): Promise<HolderRow | undefined> {
  return (
    await selectRows(db, HolderRow, `WHERE owner_id = $1 AND name = $2 AND ${COUNTING}`, [id, name])
  )[0];
}

export async function findHolder(db: EntityManager, owner: OwnerIdentity, name: string): Promise<HolderRow> {
  const holder = await holderNamed(db, owner, name);
  if (!holder) throw new KeyloftError('not_found', `${labelOf(owner)} has no holder ${quote(name)}.`);
  return holder;
}

export function tooManyHolders(owner: OwnerRef): KeyloftError {
  return new KeyloftError(
    'too_many_holders',
    `${labelOf(owner)} has ${MAX_HOLDERS.toLocaleString('en')} holders, which is the most. Remove those that are gone.`,
  );
}

/** Writes whole rows, new or not, with one statement. */
export async function storeHolders(db: EntityManager, rows: readonly HolderRow[]): Promise<void> {
  if (rows.length === 0) return;
  const { columns } = db.dataSource.getMetadata(HolderRow);
  const json = rows.map((row) =>
    Object.fromEntries(
      columns.map(({ databaseName, propertyName }) => [databaseName, row[propertyName as keyof HolderRow]]),
    ),
  );
  const names = columns.map(({ databaseName }) => databaseName);
  await db.query(
    `INSERT INTO holders (${names.join()}) SELECT ${names.join()} FROM jsonb_populate_recordset(NULL::holders, $1)
     ON CONFLICT (owner_id, name) DO UPDATE SET ${names.map((name) => `${name} = excluded.${name}`).join()}`,
    [JSON.stringify(json)],
  );
}

export function holderView(row: HolderRow, keys: readonly KeyRow[]): HolderView {
  const { name, synced, caller, note, verifies, signs, has, signsWith, leaseSeconds } = row;
  const ahead = row.aheadAt !== null && !row.accepted;
  const seenAt = row.seenAt.toISOString();
  const [error, behind] = [ahead ? GONE_BACK : row.error, isBehind(row, { keys })];
  return {
    name,
    synced,
    caller,
    note,
    verifies,
    signs,
    has,
    signsWith,
    seenAt,
    leaseSeconds,
    error,
    ahead,
    behind,
  };
}
