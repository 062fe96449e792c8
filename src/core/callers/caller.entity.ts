import { Column, Entity, PrimaryColumn } from 'typeorm';
import { suitOlderNodes, type Grant } from '../../formats/grants.js';
import type { Identity } from '../../formats/identities.js';
import { canonicalJson } from '../../formats/json.js';
import type { Labels } from '../../platform/http/labels.js';

/** How a caller logs in. */
export interface Logins {
  identities: Identity[];
  /** True if it has no lasting key. Its `keyHash` is then that of a key which nobody has seen. */
  keyless: boolean;
  /** Random. Each login's key depends on it, so a new one ends them all. */
  salt: string;
}

@Entity('callers')
export class CallerRow {
  @PrimaryColumn('text')
  name!: string;

  @Column('jsonb')
  grants!: Grant[];

  @Column('bytea', { name: 'key_hash' })
  keyHash!: Buffer;

  @Column('bytea', { name: 'previous_key_hash', nullable: true })
  previousKeyHash!: Buffer | null;

  @Column('timestamptz', { name: 'previous_key_expires_at', nullable: true })
  previousKeyExpiresAt!: Date | null;

  @Column('timestamptz', { name: 'expires_at', nullable: true })
  expiresAt!: Date | null;

  @Column('integer', { name: 'rate_per_second', nullable: true })
  ratePerSecond!: number | null;

  /** Null for a caller that has a lasting key, and no identity */
  @Column('jsonb', { nullable: true })
  logins!: Logins | null;

  /** The delegate that last set the identities */
  @Column('text', { name: 'identities_set_by', nullable: true })
  identitiesSetBy!: string | null;

  /** Over `macText`, so that a row that was made up or edited in SQL gives no access */
  @Column('bytea')
  mac!: Buffer;

  @Column('timestamptz', { name: 'created_at' })
  createdAt!: Date;

  @Column('timestamptz', { name: 'last_used_at', nullable: true })
  lastUsedAt!: Date | null;

  @Column('timestamptz', { name: 'key_used_at', nullable: true })
  keyUsedAt!: Date | null;

  @Column('timestamptz', { name: 'previous_key_used_at', nullable: true })
  previousKeyUsedAt!: Date | null;

  /** The API key that `keyUsedAt` is about. Version 0.1.0 issues and accepts keys without noting either. */
  @Column('bytea', { name: 'watched_key_hash', nullable: true })
  watchedKeyHash!: Buffer | null;

  @Column('timestamptz', { name: 'rotated_at', nullable: true })
  rotatedAt!: Date | null;

  @Column('text', { nullable: true })
  description!: string | null;

  @Column('jsonb', { nullable: true })
  labels!: Labels | null;

  /** The delegate that was shown an API key which may still work */
  @Column('text', { name: 'key_set_by', nullable: true })
  keySetBy!: string | null;
}

export type CallerAccess = Omit<
  CallerRow,
  | 'mac'
  | 'createdAt'
  | 'lastUsedAt'
  | 'keyUsedAt'
  | 'previousKeyUsedAt'
  | 'watchedKeyHash'
  | 'rotatedAt'
  | 'keySetBy'
  | 'identitiesSetBy'
  | 'description'
  | 'labels'
>;

/** The end of a grace that no clock can bring back. The key is kept only so that its refusals count under its caller. */
export const NO_GRACE = new Date(0);

export const isWatched = ({ keyHash, watchedKeyHash }: CallerRow): boolean =>
  !!watchedKeyHash?.equals(keyHash);

/** Everything in a row that decides access. */
export function macText(row: CallerAccess): string {
  const { name, grants, keyHash, previousKeyHash, previousKeyExpiresAt, expiresAt, ratePerSecond, logins } =
    row;
  return canonicalJson([
    // Under another tag the MAC fails at an older node, which then gives the caller no access at all.
    suitOlderNodes(grants) && !logins ? 'caller' : 'caller 2',
    name,
    grants,
    keyHash.toString('hex'),
    previousKeyHash?.toString('hex'),
    previousKeyExpiresAt,
    expiresAt,
    ratePerSecond,
    ...(logins ? [logins] : []),
  ]);
}
