import { Column, Entity, PrimaryColumn, type EntityManager } from 'typeorm';
import type { KeyState } from './key-states.js';
import { labelOf, type OwnerIdentity } from './owner.entity.js';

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
}

/** Oldest first */
export function keysOf(db: EntityManager, owner: OwnerIdentity): Promise<KeyRow[]> {
  return db.find(KeyRow, { where: { ownerId: owner.id }, order: { version: 'ASC' } });
}

/** Binds a sealed value to its row. The owner's name is in it, so that swapping two names in SQL opens nothing. */
export function sealContext(owner: OwnerIdentity, key: { version: number; state: KeyState }): string {
  return `keyloft ${key.state === 'destroyed' ? 'digest' : 'secret'} ${labelOf(owner)} ${owner.id} ${key.version}`;
}
