import { Injectable } from '@nestjs/common';
import {
  itemsOn,
  type Apply,
  type Mirror,
  type ChangedItem,
  type Snapshot,
} from '../../platform/cluster/mirror.js';
import { Replica } from '../../platform/cluster/replica.js';
import { Log } from '../../platform/config/log.js';
import { hashApiKey } from './api-key.js';
import { apiKeysOf, isWatched, macText, type CallerRow } from './caller.entity.js';
import { Caller } from './caller.js';

export const CALLER_TOPIC = 'caller';

const SELECT = `SELECT name, grants, key_hash AS "keyHash", previous_key_hash AS "previousKeyHash", mac,
  key_used_at AS "keyUsedAt", watched_key_hash AS "watchedKeyHash", previous_key_expires_at AS "previousKeyExpiresAt", expires_at AS "expiresAt", rate_per_second AS "ratePerSecond" FROM callers`;

/** One API key, as a node holds it. */
export interface KnownKey {
  readonly caller: Caller;
  /** In base64 */
  readonly hash: string;
  /** The time from which it is refused */
  readonly until: number;
  readonly newest: boolean;
  /** A caller's newest key, of which no use is on record yet */
  unused: boolean;
  /** Its last use on this node */
  usedAt: number;
}

/** Every caller, by the hash of its API key. A wrong key therefore costs no query. */
@Injectable()
export class CallerDirectory implements Mirror {
  private readonly byHash = new Map<string, KnownKey>();
  private readonly hashesByName = new Map<string, string[]>();

  constructor(
    replica: Replica,
    private readonly log: Log,
  ) {
    replica.add(this);
  }

  find(apiKey: string): KnownKey | undefined {
    return this.byHash.get(hashApiKey(apiKey));
  }

  async load(snapshot: Snapshot): Promise<Apply> {
    return this.replace(
      [...this.hashesByName.keys()],
      await snapshot.sql.query<CallerRow[]>(SELECT),
      snapshot,
    );
  }

  async refresh(snapshot: Snapshot, items: readonly ChangedItem[]): Promise<Apply> {
    const names = itemsOn(CALLER_TOPIC, items).map(({ item }) => item);
    const rows =
      names.length > 0
        ? await snapshot.sql.query<CallerRow[]>(`${SELECT} WHERE name = ANY($1)`, [names])
        : [];
    return this.replace(names, rows, snapshot);
  }

  private replace(names: string[], rows: CallerRow[], { sealer }: Snapshot): Apply {
    const genuine = rows.filter((row) => {
      if (sealer.macHolds(macText(row), row.mac)) return true;
      this.log.warn('A caller was changed outside Keyloft, and gets no access.', { caller: row.name });
      return false;
    });
    return () => {
      for (const name of names) {
        for (const hash of this.hashesByName.get(name) ?? []) {
          const entry = this.byHash.get(hash);
          if (entry) entry.caller.superseded = true;
          this.byHash.delete(hash);
        }
        this.hashesByName.delete(name);
      }
      for (const row of genuine) this.add(row);
    };
  }

  private add(row: CallerRow): void {
    const caller = new Caller(row);
    const keys = apiKeysOf(row);
    for (const [hash, until] of keys) {
      const newest = hash === row.keyHash.toString('base64');
      const unused = newest && (row.keyUsedAt === null || !isWatched(row));
      this.byHash.set(hash, { caller, hash, until, newest, unused, usedAt: 0 });
    }
    this.hashesByName.set(row.name, [...keys.keys()]);
  }
}
