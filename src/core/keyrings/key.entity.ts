import { randomUUID } from 'node:crypto';
import { Column, Entity, PrimaryColumn } from 'typeorm';
import type { OwnerRow } from '../owners/owner.entity.js';
import type { KeyState } from './key-states.js';

export const KEY_ORIGINS = ['generated', 'imported'] as const;
export type KeyOrigin = (typeof KEY_ORIGINS)[number];

export const HOLD_REASONS = ['rotation', 'file'] as const;
export type HoldReason = (typeof HOLD_REASONS)[number];

export interface Promotion {
  graceSeconds: number | null;
  /** Not before this time, in milliseconds */
  at?: number;
  /** If set, holders do not count. */
  force?: true;
}

@Entity('keys')
export class KeyRow {
  @PrimaryColumn('integer', { name: 'owner_id' })
  ownerId!: number;

  @PrimaryColumn('integer')
  version!: number;

  @Column('text')
  state!: KeyState;

  /** The sealed secret, or once destroyed its sealed SHA-256 */
  @Column('bytea')
  sealed!: Buffer;

  @Column('boolean', { name: 'by_policy' })
  byPolicy!: boolean;

  @Column('timestamptz', { name: 'created_at' })
  createdAt!: Date;

  @Column('timestamptz', { name: 'state_since' })
  stateSince!: Date;

  @Column('timestamptz', { name: 'retire_at', nullable: true })
  retireAt!: Date | null;

  /** Null for a moment, if a node of version 0.1.0 added the key */
  @Column('text', { nullable: true })
  origin!: KeyOrigin | null;

  @Column('boolean')
  leaked!: boolean;

  /** When `sealed` was found not to open */
  @Column('timestamptz', { name: 'damaged_at', nullable: true })
  damagedAt!: Date | null;

  /** Why no policy may promote this key while it is staged */
  @Column('text', { name: 'held_back', nullable: true })
  heldBack!: HoldReason | null;

  /** Of a destroyed key: where to look for its secret. Null if version 0.1.0 destroyed it. */
  @Column('integer', { name: 'digest_bucket', nullable: true })
  digestBucket!: number | null;

  /** The id by which tokens name the key, if its format has one */
  @Column('text', { nullable: true })
  kid!: string | null;

  /** Set while Keyloft has been asked to promote this key, and must wait */
  @Column('jsonb', { nullable: true })
  promotion!: Promotion | null;

  /** What is left of its grace, while that waits for a holder */
  @Column('float8', { name: 'grace_seconds', nullable: true })
  graceSeconds!: number | null;

  /** Random. Programs name the key by it. Null until an owner from an earlier version gets a synced holder. */
  @Column('text', { name: 'key_id', nullable: true })
  id!: string | null;

  /** The owner's last revision in which this key was the primary */
  @Column('float8', { name: 'primary_at_revision', nullable: true })
  primaryAtRevision!: number | null;

  /** The owner's last revision in which this key was disabled, if it was enabled again */
  @Column('float8', { name: 'disabled_at_revision', nullable: true })
  disabledAtRevision!: number | null;

  // The rest is for keys with a timetable.

  /** When it was last enabled. Until then it had been published since it was made. */
  @Column('timestamptz', { name: 'republished_at', nullable: true })
  republishedAt!: Date | null;

  /** The wait that held when it was published */
  @Column('float8', { name: 'publish_seconds', nullable: true })
  publishSeconds!: number | null;

  /** The key clock's `missedMs` when it was published. Null if an older version published it. */
  @Column('float8', { name: 'missed_ms', nullable: true })
  missedMs!: number | null;

  /** When the last token that it could have signed expires. A primary may sign later ones. */
  @Column('timestamptz', { name: 'needed_until', nullable: true })
  neededUntil!: Date | null;
}

/** An owner's next key, before it has a secret. */
export function newKey({ id, lastVersion }: OwnerRow, origin: KeyOrigin, now: Date): KeyRow {
  return {
    ownerId: id,
    version: lastVersion + 1,
    state: lastVersion === 0 ? 'primary' : 'staged',
    sealed: Buffer.alloc(0),
    byPolicy: false,
    createdAt: now,
    stateSince: now,
    retireAt: null,
    origin,
    leaked: false,
    damagedAt: null,
    heldBack: null,
    digestBucket: null,
    kid: null,
    republishedAt: null,
    publishSeconds: null,
    missedMs: null,
    neededUntil: null,
    promotion: null,
    graceSeconds: null,
    id: randomUUID(),
    primaryAtRevision: null,
    disabledAtRevision: null,
  };
}
