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
import { Settings } from '../../platform/config/settings.js';
import type { Sealer } from '../../platform/sealing/sealer.js';
import { apiKeysOf, hashApiKey, type ApiKey } from './api-key.js';
import { macText, type CallerRow } from './caller.entity.js';
import type { Caller } from './caller.js';
import { mayBeLoginKey, openLoginKey, type LoginKey } from './login-key.js';

export const CALLER_TOPIC = 'caller';

const MAX_LOGINS = 20_000;

const SELECT = `SELECT name, grants, logins, key_hash AS "keyHash", previous_key_hash AS "previousKeyHash", mac,
  key_used_at AS "keyUsedAt", watched_key_hash AS "watchedKeyHash", previous_key_expires_at AS "previousKeyExpiresAt", expires_at AS "expiresAt", rate_per_second AS "ratePerSecond" FROM callers`;

/** Every caller, by the hash of its API key. A wrong key therefore costs no query. */
@Injectable()
export class CallerDirectory implements Mirror {
  private readonly byHash = new Map<string, ApiKey>();
  private readonly byName = new Map<string, ApiKey[]>();
  /** The logins' keys that have been checked, by their hashes */
  private readonly logins = new Map<string, LoginKey>();
  private keys: Sealer | undefined;

  constructor(
    replica: Replica,
    private readonly log: Log,
    private readonly settings: Settings,
  ) {
    replica.add(this);
  }

  /** As of the latest change that this node has applied */
  get sealer(): Sealer {
    if (!this.keys) throw new Error('The callers are not loaded yet.');
    return this.keys;
  }

  find(apiKey: string): ApiKey | LoginKey | undefined {
    const hash = hashApiKey(apiKey);
    return this.byHash.get(hash) ?? (mayBeLoginKey(apiKey) ? this.login(apiKey, hash) : undefined);
  }

  named(name: string): Caller | undefined {
    return this.byName.get(name)?.[0]?.caller;
  }

  get all(): Caller[] {
    return [...this.byName.values()].flatMap(([key]) => key?.caller ?? []);
  }

  async load(snapshot: Snapshot): Promise<Apply> {
    return this.replace([...this.byName.keys()], await snapshot.sql.query<CallerRow[]>(SELECT), snapshot);
  }

  async refresh(snapshot: Snapshot, items: readonly ChangedItem[]): Promise<Apply> {
    const names = itemsOn(CALLER_TOPIC, items).map(({ item }) => item);
    const rows =
      names.length > 0
        ? await snapshot.sql.query<CallerRow[]>(`${SELECT} WHERE name = ANY($1)`, [names])
        : [];
    return this.replace(names, rows, snapshot);
  }

  private login(apiKey: string, hash: string): LoginKey | undefined {
    const known = this.logins.get(hash);
    if (known && !known.caller.superseded) return known;
    const key = openLoginKey(apiKey, this.sealer, this.settings.providers, (name) => this.named(name));
    if (this.logins.size >= MAX_LOGINS) this.logins.clear();
    if (key) this.logins.set(hash, key);
    else this.logins.delete(hash);
    return key;
  }

  private replace(names: string[], rows: CallerRow[], { sealer }: Snapshot): Apply {
    const genuine = rows.filter((row) => {
      if (sealer.macHolds(macText(row), row.mac)) return true;
      this.log.warn('A caller was changed outside Keyloft, and gets no access.', { caller: row.name });
      return false;
    });
    return () => {
      if (sealer !== this.keys) this.logins.clear();
      this.keys = sealer;
      for (const name of names) {
        for (const { caller, hash } of this.byName.get(name) ?? []) {
          caller.superseded = true;
          this.byHash.delete(hash);
        }
        this.byName.delete(name);
      }
      for (const row of genuine) {
        const keys = apiKeysOf(row);
        for (const key of keys) this.byHash.set(key.hash, key);
        this.byName.set(row.name, keys);
      }
    };
  }
}
