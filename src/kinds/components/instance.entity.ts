import { Column, Entity, PrimaryColumn } from 'typeorm';

/** A component's place in one tenant. A revoked one stays until its domain is provisioned again. */
@Entity('instances')
export class InstanceRow {
  @PrimaryColumn('integer', { name: 'owner_id' })
  ownerId!: number;

  /** In lower case */
  @PrimaryColumn('text', { name: 'site_domain' })
  siteDomain!: string;

  @Column('text', { name: 'instance_id' })
  instanceId!: string;

  @Column('text', { array: true })
  entitlements!: string[];

  @Column('boolean')
  revoked!: boolean;
}

/** An instance ID that is refused for good, whoever issued it. */
@Entity('revocations')
export class RevocationRow {
  @PrimaryColumn('integer', { name: 'owner_id' })
  ownerId!: number;

  /** In upper case */
  @PrimaryColumn('text', { name: 'instance_id' })
  instanceId!: string;

  @Column('timestamptz', { name: 'revoked_at' })
  revokedAt!: Date;
}
