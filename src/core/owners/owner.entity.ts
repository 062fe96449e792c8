import { Column, Entity, PrimaryGeneratedColumn, type EntityManager } from 'typeorm';
import { KeyloftError, quote } from '../../platform/errors/keyloft-error.js';
import { NAME } from '../../platform/http/fields.js';
import type { Change } from '../changes/change.js';
import type { Policy } from '../keyrings/policy/policy.dto.js';

/** What a keyring hangs from. One table serves all kinds, so that a new kind needs no migration. */
@Entity('owners')
export class OwnerRow {
  @PrimaryGeneratedColumn('identity', { type: 'integer' })
  id!: number;

  @Column('text')
  kind!: string;

  @Column('text')
  name!: string;

  /** The kind's own fields */
  @Column('jsonb')
  settings!: object;

  /** The highest key version ever given out, or 0 for an owner without a keyring */
  @Column('integer', { name: 'last_version' })
  lastVersion!: number;

  @Column('jsonb', { nullable: true })
  policy!: Policy | null;

  /** When the schedule should next look at the keys */
  @Column('timestamptz', { name: 'next_step_at', nullable: true })
  nextStepAt!: Date | null;

  /** When `nextStepAt` was worked out */
  @Column('timestamptz', { name: 'planned_at', nullable: true })
  plannedAt!: Date | null;

  /** The staged key that the policy will promote, or that blocks it */
  @Column('integer', { name: 'planned_version', nullable: true })
  plannedVersion!: number | null;

  /** What keeps the policy from going on, in words */
  @Column('text', { nullable: true })
  blocked!: string | null;

  @Column('timestamptz', { name: 'created_at' })
  createdAt!: Date;
}

export interface OwnerRef {
  kind: string;
  name: string;
}

export type OwnerIdentity = OwnerRef & { id: number };

export const OWNER_TOPIC = 'owner';
export const OWNER_DELETED_TOPIC = 'owner-deleted';

export const labelOf = ({ kind, name }: OwnerRef): string => `${kind}/${name}`;

export function noSuchOwner(ref: OwnerRef): KeyloftError {
  return new KeyloftError('not_found', `${quote(labelOf(ref))} is not registered.`);
}

export async function findOwner(db: EntityManager, { kind, name }: OwnerRef): Promise<OwnerRow> {
  const owner = NAME.pattern.test(name) ? await db.findOneBy(OwnerRow, { kind, name }) : null;
  if (!owner) throw noSuchOwner({ kind, name });
  return owner;
}

export function notifyOwner(change: Change, owner: OwnerIdentity, topic: string = OWNER_TOPIC): void {
  change.notify({ topic, owner: owner.id, item: labelOf(owner) });
}
