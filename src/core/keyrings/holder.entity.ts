import { Column, Entity, PrimaryColumn } from 'typeorm';

export const MAX_HOLDERS = 1000;

/** A place outside Keyloft with its own copy of an owner's keys. */
@Entity('holders')
export class HolderRow {
  @PrimaryColumn('integer', { name: 'owner_id' })
  ownerId!: number;

  @PrimaryColumn('text')
  name!: string;

  /** True for a program that speaks for itself, and false if a person speaks for it */
  @Column('boolean')
  synced!: boolean;

  @Column('text', { nullable: true })
  note!: string | null;

  @Column('boolean')
  verifies!: boolean;

  @Column('boolean')
  signs!: boolean;

  /** Key versions */
  @Column('integer', { array: true })
  has!: number[];

  @Column('integer', { name: 'signs_with', nullable: true })
  signsWith!: number | null;

  @Column('timestamptz', { name: 'created_at' })
  createdAt!: Date;

  /** Its last call, or a person's last word */
  @Column('timestamptz', { name: 'seen_at' })
  seenAt!: Date;

  // The rest is for synced holders.

  /** Null once that caller is deleted */
  @Column('text', { nullable: true })
  caller!: string | null;

  /** The owner's revision that it has applied. It applies no older one. */
  @Column('float8', { nullable: true })
  revision!: number | null;

  /** The versions whose secrets it has been given, and whose delivery is audited */
  @Column('integer', { array: true })
  delivered!: number[];

  @Column('text', { nullable: true })
  error!: string | null;

  /** A revision that it has, and that this database has lost */
  @Column('float8', { name: 'ahead_at', nullable: true })
  aheadAt!: number | null;

  /** Whether a person has agreed that it goes back from `aheadAt` */
  @Column('boolean')
  accepted!: boolean;

  /** True if it ends after one round, so that its silence means nothing */
  @Column('boolean')
  once!: boolean;

  @Column('integer', { name: 'lease_seconds', nullable: true })
  leaseSeconds!: number | null;

  /** By `runningTime`, which leaves out downtime */
  @Column('float8', { name: 'lease_end', nullable: true })
  leaseEnd!: number | null;

  /** The random id of the process that called last */
  @Column('text', { nullable: true })
  process!: string | null;

  /** Until then that process counts as live, in milliseconds */
  @Column('float8', { name: 'live_until', nullable: true })
  liveUntil!: number | null;

  /** The number of that process's last report of usage that was counted */
  @Column('float8', { nullable: true })
  reported!: number | null;
}

export function newHolder(ownerId: number, name: string, now: Date): HolderRow {
  return {
    ...{ ownerId, name, synced: false, note: null, verifies: true, signs: false, has: [], signsWith: null },
    ...{
      createdAt: now,
      seenAt: now,
      caller: null,
      revision: null,
      delivered: [],
      error: null,
      aheadAt: null,
    },
    ...{
      accepted: false,
      once: false,
      leaseSeconds: null,
      leaseEnd: null,
      process: null,
      liveUntil: null,
      reported: null,
    },
  };
}
