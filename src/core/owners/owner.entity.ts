import { Column, Entity, PrimaryGeneratedColumn } from 'typeorm';
import type { Labels } from '../../platform/http/labels.js';

/** The wait before each step of a rotation. Null leaves the step to a person. */
export interface StoredPolicy {
  stageEverySeconds: number | null;
  promoteAfterSeconds: number | null;
  graceSeconds: number | null;
  retireAfterIdleSeconds: number | null;
  destroyAfterSeconds: number | null;
}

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

  @Column('text', { nullable: true })
  description!: string | null;

  @Column('jsonb', { nullable: true })
  labels!: Labels | null;

  /** The highest key version ever given out, or 0 for an owner without a keyring */
  @Column('integer', { name: 'last_version' })
  lastVersion!: number;

  @Column('jsonb', { nullable: true })
  policy!: StoredPolicy | null;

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
