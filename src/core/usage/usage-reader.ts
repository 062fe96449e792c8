import { Injectable } from '@nestjs/common';
import { Membership } from '../../platform/cluster/membership.js';
import { one, type Sql } from '../../platform/database/sql.js';
import { invalid } from '../../platform/errors/keyloft-error.js';
import { pageOf, type Page } from '../../platform/http/paging.js';
import { HOUR_MS, NO_KEY, UsageCounter } from './usage-counter.js';
import { KEPT_DAYS, talliesIn, tallyJson } from './usage-rows.js';
import { lastUsesOf, newestOfEachSeries } from './usage-series.js';
import type { CallerUsage, HourlyUsage, KeyUsage, UsageQuery } from './usage.dto.js';

export const IN_USE_MS = 24 * HOUR_MS;

// What this node has counted but, as this very snapshot shows, not yet written.
const UNWRITTEN = `SELECT * FROM (${talliesIn('$2')}) AS own
  WHERE NOT EXISTS (SELECT FROM usage_writers WHERE node_id = $3 AND (batch, through_owner) >= (own.tag, $1))`;

const iso = (time: string): string => `to_char(${time} AT TIME ZONE 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS.MS"Z"')`;

const SUMS = `sum(signed)::float8 AS signed, sum(verified)::float8 AS verified, sum(refused)::float8 AS refused,
  ${iso('max(last_used_at)::timestamptz(3)')} AS "lastUsedAt", ${iso('max(last_refused_at)::timestamptz(3)')} AS "lastRefusedAt"`;

const TOTALS = `SELECT version, caller AS name, ${SUMS} FROM (
    SELECT * FROM usage WHERE owner_id = $1 UNION ALL ${UNWRITTEN}) AS figures
  WHERE version = ANY($4) GROUP BY 1, 2 ORDER BY max(last_used_at) DESC NULLS LAST, 2`;

const LAST_USES = `SELECT version, caller AS name, ${iso('max(last_used_at)::timestamptz(3)')} AS "lastUsedAt" FROM (
    SELECT * FROM (${lastUsesOf('$1')}) AS stored
    UNION ALL SELECT version, caller, last_used_at FROM (${UNWRITTEN}) AS unwritten WHERE last_used_at IS NOT NULL) AS uses
  GROUP BY 1, 2 ORDER BY 3 DESC, 2`;

const ON_PAGE = `version <> ${NO_KEY} AND hour > $4 AND hour < $5 AND hour >= to_timestamp($7::float8 * 3600)
  AND (hour, version, caller) > (to_timestamp($7::float8 * 3600), $8, $9)`;

// No series can add more than a page to a page.
const HOURS = `SELECT ${iso('hour')} AS hour, version, caller, ${SUMS} FROM (
    SELECT hours.* FROM (${newestOfEachSeries('$1')}) AS series, LATERAL (
      SELECT * FROM usage WHERE (owner_id, version, caller) = ($1, series.version, series.caller) AND ${ON_PAGE}
      ORDER BY hour LIMIT $10) AS hours
    UNION ALL ${UNWRITTEN} AND ${ON_PAGE}) AS figures
  WHERE strpos(lower(caller), lower($6)) > 0 GROUP BY figures.hour, 2, 3 ORDER BY figures.hour, 2, 3 LIMIT $10`;

/** When a key last signed or verified a token, and each caller's last time, most recent first. */
export interface LastUse {
  lastUsedAt: string;
  callers: { name: string; lastUsedAt: string }[];
}

const later = (a: string | null, b: string | null): string | null => ((a ?? '') > (b ?? '') ? a : b);

export const noUsage = (): KeyUsage => ({
  signed: 0,
  verified: 0,
  refused: 0,
  lastUsedAt: null,
  lastRefusedAt: null,
  callers: [],
});

@Injectable()
export class UsageReader {
  constructor(
    private readonly counter: UsageCounter,
    private readonly membership: Membership,
  ) {}

  /** By version, for the keys that were ever used. It costs one index probe for each key and caller. */
  async lastUses(sql: Sql, owner: number): Promise<Map<number, LastUse>> {
    type Row = LastUse['callers'][number] & { version: number };
    const uses = new Map<number, LastUse>();
    for (const { version, ...caller } of await sql.query<Row[]>(LAST_USES, this.parameters(owner))) {
      const use = uses.get(version) ?? { lastUsedAt: caller.lastUsedAt, callers: [] };
      uses.set(version, use);
      use.callers.push(caller);
    }
    return uses;
  }

  /** The totals. They add up every hour of these keys, so a change, which holds the lock, asks for `lastUses`. */
  async byVersion(
    sql: Sql,
    owner: number,
    keys: readonly { version: number }[],
  ): Promise<Map<number, KeyUsage>> {
    const rows = await sql.query<(CallerUsage & { version: number })[]>(TOTALS, [
      ...this.parameters(owner),
      keys.map(({ version }) => version),
    ]);
    const usage = new Map<number, KeyUsage>();
    for (const { version, ...caller } of rows) {
      const total = usage.get(version) ?? noUsage();
      usage.set(version, total);
      for (const figure of ['signed', 'verified', 'refused'] as const) total[figure] += caller[figure];
      for (const time of ['lastUsedAt', 'lastRefusedAt'] as const)
        total[time] = later(total[time], caller[time]);
      total.callers.push(caller);
    }
    return usage;
  }

  async byHour(
    sql: Sql,
    owner: number,
    { limit, after, q = '', from, to }: UsageQuery,
    now: number,
  ): Promise<Page<HourlyUsage>> {
    const cursor = after ? /^(\d{1,7})\.(\d{1,9})\.([\w-]+)$/.exec(after)?.slice(1) : ['0', '0', ''];
    if (!cursor) throw invalid('after must be the next of an earlier page.');
    const start = Math.max(now - KEPT_DAYS * 24 * HOUR_MS, from ? Date.parse(from) : 0) - HOUR_MS;
    const rows = await sql.query<HourlyUsage[]>(HOURS, [
      ...this.parameters(owner),
      new Date(start),
      to ? new Date(to) : 'infinity',
      q,
      ...cursor,
      limit + 1,
    ]);
    return pageOf(
      rows,
      limit,
      ({ hour, version, caller }) => `${Date.parse(hour) / HOUR_MS}.${version}.${caller}`,
      (row) => row,
    );
  }

  /** For how many milliseconds back other live nodes may hold uses that they have not written. */
  async othersLag(sql: Sql): Promise<number> {
    const text = `SELECT coalesce(extract(epoch FROM now() - min(coalesce(complete_until, started_at))) * 1000, 0)::float8 AS lag
      FROM nodes LEFT JOIN usage_writers ON node_id = id WHERE id <> $1 AND stale_at > now()`;
    return Math.max(0, (await one<{ lag: number }>(sql, text, [this.membership.id])).lag);
  }

  private parameters(owner: number): unknown[] {
    const unwritten = this.counter.unwritten(owner).map((tally) => tallyJson(tally.batch, tally));
    return [owner, `[${unwritten.join()}]`, this.membership.id];
  }
}
