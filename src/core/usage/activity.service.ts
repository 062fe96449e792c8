import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import type { Rights } from '../../formats/rights.js';
import { inScope } from '../../formats/scope.js';
import { KeyClock } from '../../platform/cluster/key-clock.js';
import { invalid } from '../../platform/errors/keyloft-error.js';
import { pageOf, type Page } from '../../platform/http/paging.js';
import { Kinds } from '../callers/kinds.js';
import { Activity, FailureQuery, FailureView, Traffic, TrafficQuery } from './activity.dto.js';
import { FAILURES_KEPT_DAYS } from './failure-tallies.js';
import { HOUR_MS } from './usage-counter.js';
import { lastUsesOf } from './usage-series.js';
import { UsageWriter } from './usage-writer.js';

// In both, $1 is the scope, $2 is true for an admin, and $3 is the one target that is asked for.
const VISIBLE = `CASE WHEN id IS NULL THEN $2 AND $3::text IS NULL
  ELSE ${inScope('$1')} AND kind || '/' || name = coalesce($3, kind || '/' || name) END`;

const FAILURES = `
  SELECT kind || '/' || name AS target, nullif(caller, '') AS caller, operation, code, sum(count)::float8 AS count, max(last_at) AS "lastAt"
  FROM failures LEFT JOIN owners ON id = owner_id
  WHERE ${VISIBLE} AND caller = coalesce($4, caller) AND hour > $5::timestamptz - interval '1 hour' AND last_at >= $5
    AND strpos(lower(concat_ws(' ', kind || '/' || name, caller, code)), lower($6)) > 0
  GROUP BY 1, 2, 3, 4 ORDER BY 6 DESC, 1, 2, 3, 4 OFFSET $7 LIMIT $8`;

const TRAFFIC = `
  SELECT hour, sum(signed)::float8 AS signed, sum(verified)::float8 AS verified, sum(failed)::float8 AS failed FROM (
    SELECT owner_id, hour, signed, verified, 0 AS failed FROM usage WHERE hour > 'epoch' AND hour >= $4
    UNION ALL SELECT owner_id, hour, 0, 0, count FROM failures WHERE hour >= $4) AS counts
  LEFT JOIN owners ON id = owner_id WHERE ($2 AND $3::text IS NULL) OR ${VISIBLE} GROUP BY 1`;

const OF_OWNERS = `
  SELECT id, (SELECT created_at FROM keys WHERE owner_id = id AND state = 'primary') AS "primaryCreatedAt",
    coalesce(jsonb_strip_nulls(policy) <> '{}', false) AS "hasPolicy",
    (SELECT max(last_used_at) FROM (${lastUsesOf('id')}) AS uses) AS "lastUsedAt",
    (SELECT coalesce(sum(count), 0)::float8 FROM failures WHERE owner_id = id AND last_at > $2) AS failures
  FROM owners WHERE id = ANY($1)`;

type Dated<View, Field extends keyof View, Value = Date> = Omit<View, Field> & Record<Field, Value>;

/** Traffic and failures across owners. */
@Injectable()
export class ActivityService {
  constructor(
    private readonly dataSource: DataSource,
    private readonly writer: UsageWriter,
    private readonly kinds: Kinds,
    private readonly clock: KeyClock,
  ) {}

  async failures(
    rights: Rights,
    { target, caller, from, q = '', after, limit }: FailureQuery,
  ): Promise<Page<FailureView>> {
    if (after && !/^\d{1,9}$/.test(after)) throw invalid('after must be the next of an earlier page.');
    const skipped = Number(after ?? 0);
    const start = Math.max(this.clock.now() - FAILURES_KEPT_DAYS * 24 * HOUR_MS, from ? Date.parse(from) : 0);
    const rows = await this.query<Dated<FailureView, 'lastAt'>>(FAILURES, rights, [
      target,
      caller,
      new Date(start),
      q,
      skipped,
      limit + 1,
    ]);
    return pageOf(
      rows,
      limit,
      () => String(skipped + limit),
      (row) => ({ ...row, lastAt: row.lastAt.toISOString() }),
    );
  }

  async traffic(rights: Rights, { target, hours }: TrafficQuery): Promise<Traffic> {
    const start = (Math.floor(this.clock.now() / HOUR_MS) - hours + 1) * HOUR_MS;
    const rows = await this.query<Dated<Traffic['items'][number], 'hour'>>(TRAFFIC, rights, [
      target,
      new Date(start),
    ]);
    const byHour = new Map(rows.map((row) => [row.hour.getTime(), row]));
    const items = Array.from({ length: hours }, (_, index) => {
      const time = start + index * HOUR_MS;
      return { signed: 0, verified: 0, failed: 0, ...byHour.get(time), hour: new Date(time).toISOString() };
    });
    return { items };
  }

  async ofOwners(ids: number[]): Promise<Map<number, Activity>> {
    type Row = Dated<Activity, 'primaryCreatedAt' | 'lastUsedAt', Date | null> & { id: number };
    await this.writer.writeFailures();
    const rows = await this.dataSource.query<Row[]>(OF_OWNERS, [
      ids,
      new Date(this.clock.now() - 24 * HOUR_MS),
    ]);
    return new Map(
      rows.map(({ id, primaryCreatedAt, lastUsedAt, ...rest }) => [
        id,
        {
          ...rest,
          primaryCreatedAt: primaryCreatedAt?.toISOString() ?? null,
          lastUsedAt: lastUsedAt?.toISOString() ?? null,
        },
      ]),
    );
  }

  private async query<Row>(text: string, rights: Rights, parameters: unknown[]): Promise<Row[]> {
    const owners = rights.scope('read').toSql(this.kinds.names);
    await this.writer.writeFailures();
    return this.dataSource.query<Row[]>(text, [owners, rights.admin, ...parameters]);
  }
}
