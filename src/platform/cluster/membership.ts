import { randomUUID } from 'node:crypto';
import { hostname } from 'node:os';
import { Injectable } from '@nestjs/common';
import { OWN_CAPABILITIES } from '../config/capabilities.js';
import { Settings } from '../config/settings.js';
import { VERSION } from '../config/version.js';
import { one, type Sql } from '../database/sql.js';
import { RootKeys } from '../sealing/root-keys.js';
import { MAX_SKEW_SECONDS, PUBLISHES_UNTIL } from './key-clock.js';

export type Serving = 'tokens' | 'key sets';

/** A node must start and stop even while commits wait for a standby. */
const UNHURRIED = "SELECT set_config('synchronous_commit', 'off', true)";

/** How far past the present a live node may date a token: by a clock that is ahead, or by serving on while cut off. */
export async function greatestLeadMs(sql: Sql): Promise<number> {
  const text = `SELECT coalesce(max(CASE WHEN clock_skew_seconds > ${MAX_SKEW_SECONDS} THEN clock_skew_seconds ELSE 0 END
      + CASE WHEN seen_at < now() - interval '3 seconds' THEN extract(epoch FROM stale_at - now()) ELSE 0 END), 0) * 1000 AS lead
    FROM nodes WHERE stale_at > now()`;
  return (await one<{ lead: number }>(sql, text)).lead;
}

/** For how long a node that has stopped checking in may still serve tokens. */
export async function secondsOfSilentNodes(sql: Sql): Promise<number> {
  const text = `SELECT coalesce(ceil(extract(epoch FROM max(stale_at) - now())), 0)::float8 AS seconds
    FROM nodes WHERE stale_at > now() AND seen_at < now() - interval '2 seconds'`;
  return (await one<{ seconds: number }>(sql, text)).seconds;
}

/** This node's row in the node list. Its times are the database's, so the nodes' clocks need not agree. */
@Injectable()
export class Membership {
  readonly id = randomUUID();
  /** How many other nodes were live at the last check-in. */
  others = 0;
  private url = '';

  constructor(
    private readonly settings: Settings,
    private readonly rootKeys: RootKeys,
  ) {}

  async checkIn(sql: Sql, appliedSeq: number, clockSkewSeconds: number): Promise<void> {
    const { others } = await one<{ others: number }>(
      sql,
      // A lost check-in costs nothing, so it does not wait for the disk.
      `WITH own AS (
         INSERT INTO nodes (id, hostname, url, version, root_fingerprints, started_at, seen_at, stale_at, applied_seq, clock_skew_seconds,
           certificate_from, certificate_until, capabilities, publishes_until)
         VALUES ($1, $2, $3, $4, $5, now(), now(), now() + make_interval(secs => $6), $7, $8, $9, $10, $11, now() + make_interval(secs => $12))
         ON CONFLICT (id) DO UPDATE SET url = $3, root_fingerprints = $5, seen_at = now(), stale_at = excluded.stale_at, applied_seq = $7,
           clock_skew_seconds = $8, certificate_from = $9, certificate_until = $10, publishes_until = excluded.publishes_until)
       SELECT (SELECT count(*)::int FROM nodes WHERE id <> $1 AND stale_at > now()) AS others, set_config('synchronous_commit', 'off', true)`,
      [
        this.id,
        hostname(),
        this.url,
        VERSION,
        this.rootKeys.fingerprints,
        this.settings.maxStalenessSeconds,
        appliedSeq,
        clockSkewSeconds,
        this.settings.tls?.served.validFrom,
        this.settings.tls?.served.validUntil,
        OWN_CAPABILITIES,
        this.settings.keySetStalenessSeconds,
      ],
    );
    this.others = others;
  }

  /** Drops the rows of nodes that must be dead, so that no change waits for them. A live one would check in again. */
  async takeOver(sql: Sql, url: string): Promise<void> {
    this.url = url;
    const alone = this.settings.databaseUrl === undefined;
    await sql.query(
      `WITH own AS (UPDATE nodes SET url = $3 WHERE id = $1),
       dead AS (DELETE FROM nodes WHERE id <> $1 AND ($4 OR (hostname = $2 AND url = $3) OR stale_at < now() - interval '1 day'))
       ${UNHURRIED}`,
      [this.id, hostname(), url, alone],
    );
  }

  async leave(sql: Sql): Promise<void> {
    await sql.query(`WITH own AS (DELETE FROM nodes WHERE id = $1) ${UNHURRIED}`, [this.id]);
  }

  /** The other live nodes that do not hold this root key. */
  async othersWithout(sql: Sql, fingerprint: string): Promise<string[]> {
    const text =
      'SELECT hostname, url FROM nodes WHERE id <> $1 AND stale_at > now() AND NOT $2 = ANY(root_fingerprints)';
    const rows = await sql.query<{ hostname: string; url: string }[]>(text, [this.id, fingerprint]);
    return rows.map((row) => `${row.hostname} (${row.url})`);
  }

  /** How many other nodes may still be serving tokens, or key sets, without this change. */
  async othersBehind(sql: Sql, seq: number, serving: Serving = 'tokens'): Promise<number> {
    const until = serving === 'tokens' ? 'stale_at' : PUBLISHES_UNTIL;
    const text = `SELECT count(*)::int AS behind FROM nodes WHERE id <> $1 AND applied_seq < $2 AND ${until} > now()`;
    return (await one<{ behind: number }>(sql, text, [this.id, seq])).behind;
  }
}
