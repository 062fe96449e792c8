import { MoreThan } from 'typeorm';
import { CallerRow, macText } from '../callers/caller.entity.js';
import type { Change } from '../changes/change.js';
import { sealContext } from '../keyrings/key-seal.js';
import type { KeyState } from '../keyrings/key-states.js';
import type { OwnerIdentity } from '../owners/owners.js';

// Each function here moves one batch of rows to the current keyset. A row that does not open or whose MAC fails is
// left as it is, so that a rotation never makes a forged row genuine.

const BATCH = 250;

export interface Progress<Cursor> {
  /** Undefined after the last batch */
  next: Cursor | undefined;
  resealed: number;
  damaged: number;
}

type KeyCursor = [owner: number, version: number];

export async function resealKeys({ db, sealer }: Change, after: KeyCursor): Promise<Progress<KeyCursor>> {
  const rows = await db.query<(OwnerIdentity & { version: number; state: KeyState; sealed: Buffer })[]>(
    `SELECT id, kind, name, version, state, sealed FROM (
       SELECT * FROM keys WHERE (owner_id, version) > ($1, $2) ORDER BY owner_id, version LIMIT ${BATCH}) AS batch
     JOIN owners ON id = owner_id ORDER BY id, version`,
    after,
  );
  const old = rows.filter(({ sealed }) => !sealer.isCurrent(sealed));
  const fresh = old.flatMap((row) => {
    const context = sealContext(row, row);
    const plain = sealer.open(context, row.sealed);
    return plain ? [{ ...row, sealed: sealer.seal(context, plain) }] : [];
  });
  await db.query(
    `UPDATE keys SET sealed = fresh.sealed FROM unnest($1::int[], $2::int[], $3::bytea[]) AS fresh (owner_id, version, sealed)
     WHERE (keys.owner_id, keys.version) = (fresh.owner_id, fresh.version)`,
    [fresh.map(({ id }) => id), fresh.map(({ version }) => version), fresh.map(({ sealed }) => sealed)],
  );
  const last = rows[BATCH - 1];
  return {
    next: last && [last.id, last.version],
    resealed: fresh.length,
    damaged: old.length - fresh.length,
  };
}

export async function resealCallers({ db, sealer }: Change, after: string): Promise<Progress<string>> {
  const rows = await db.find(CallerRow, {
    where: { name: MoreThan(after) },
    order: { name: 'ASC' },
    take: BATCH,
    lock: { mode: 'pessimistic_write' },
  });
  const genuine = rows.filter((row) => sealer.macHolds(macText(row), row.mac));
  await db.query(
    'UPDATE callers SET mac = fresh.mac FROM unnest($1::text[], $2::bytea[]) AS fresh (name, mac) WHERE callers.name = fresh.name',
    [genuine.map(({ name }) => name), genuine.map((row) => sealer.mac(macText(row)))],
  );
  return { next: rows[BATCH - 1]?.name, resealed: genuine.length, damaged: rows.length - genuine.length };
}
