import { Column, Entity, PrimaryColumn } from 'typeorm';
import type { JsonObject } from '../../formats/json.js';
import { BIGINT } from '../../platform/database/sql.js';

@Entity('audit')
export class AuditEntry {
  @PrimaryColumn('bigint', { transformer: BIGINT })
  seq!: number;

  @Column('timestamptz')
  at!: Date;

  @Column('text')
  caller!: string;

  @Column('text')
  action!: string;

  @Column('text')
  target!: string;

  /** `done`, or the code with which the change was refused */
  @Column('text')
  outcome!: string;

  @Column('jsonb')
  details!: JsonObject;

  @Column('bytea')
  hash!: Buffer;
}
