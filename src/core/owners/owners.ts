import type { EntityManager } from 'typeorm';
import { selectRows } from '../../platform/database/sql.js';
import { KeyloftError, quote } from '../../platform/errors/keyloft-error.js';
import { NAME } from '../../platform/http/fields.js';
import type { Described } from '../../platform/http/labels.js';
import { Change } from '../changes/change.js';
import { OwnerRow } from './owner.entity.js';

export interface OwnerRef {
  kind: string;
  name: string;
}

export type OwnerIdentity = OwnerRef & { id: number };

export const OWNER_TOPIC = 'owner';
export const OWNER_DELETED_TOPIC = 'owner-deleted';

export const labelOf = ({ kind, name }: OwnerRef): string => `${kind}/${name}`;

export function noSuchOwner(ref: OwnerRef): KeyloftError {
  return new KeyloftError(
    'not_found',
    `${quote(labelOf(ref))} is not registered. Check the name, or register it first.`,
  );
}

async function ownerNamed(db: EntityManager, { kind, name }: OwnerRef): Promise<OwnerRow | undefined> {
  return (await selectRows(db, OwnerRow, 'WHERE kind = $1 AND name = $2', [kind, name]))[0];
}

export async function findOwner(db: EntityManager, ref: OwnerRef): Promise<OwnerRow> {
  const owner = NAME.pattern.test(ref.name) && (await ownerNamed(db, ref));
  if (!owner) throw noSuchOwner(ref);
  return owner;
}

export function notifyOwner(change: Change, owner: OwnerIdentity, topic: string = OWNER_TOPIC): void {
  change.notify({ topic, owner: owner.id, item: labelOf(owner) });
  change.revised.add(owner.id);
}

/** Adds an owner that has no keys yet. */
export async function insertOwner(
  change: Change,
  { kind, name }: OwnerRef,
  settings: object,
  described: Described = { description: null, labels: null },
): Promise<OwnerRow> {
  if (await ownerNamed(change.db, { kind, name }))
    throw new KeyloftError('name_taken', `${labelOf({ kind, name })} is already registered.`);
  const owner = change.db.create(OwnerRow, {
    kind,
    name,
    settings,
    ...described,
    lastVersion: 0,
    policy: null,
    createdAt: change.now,
  });
  await change.db.insert(OwnerRow, owner);
  change.record('owner.register', labelOf(owner));
  notifyOwner(change, owner);
  return owner;
}
