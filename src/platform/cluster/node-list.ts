import type { Sql } from '../database/sql.js';
import { pageOf, PageQuery, type Page } from '../http/paging.js';
import { NodeView } from './nodes.dto.js';

const SELECT = `
  SELECT id, hostname, url, version, id IS NOT DISTINCT FROM $1 AS self,
    CASE WHEN stale_at <= now() THEN 'stale'
      WHEN least(seen_at, (SELECT at FROM changes WHERE seq = applied_seq + 1)) < now() - interval '3 seconds' THEN 'lagging'
      ELSE 'current' END AS state,
    greatest((SELECT max(seq) FROM changes) - applied_seq, 0)::float8 AS "changesBehind",
    clock_skew_seconds AS "clockSkewSeconds", started_at AS "startedAt", seen_at AS "seenAt", root_fingerprints AS "rootKeys"
  FROM nodes WHERE greatest(stale_at + interval '1 hour', publishes_until) > now() AND id::text COLLATE "C" > $2 AND strpos(lower(hostname), lower($3)) > 0
  ORDER BY id LIMIT $4`;

/** `self` is the id of the node that asks. */
export async function listNodes(
  sql: Sql,
  self: string | undefined,
  { limit, after = '', q = '' }: PageQuery,
): Promise<Page<NodeView>> {
  type Row = Omit<NodeView, 'startedAt' | 'seenAt'> & { startedAt: Date; seenAt: Date };
  const rows = await sql.query<Row[]>(SELECT, [self, after, q, limit + 1]);
  return pageOf(
    rows,
    limit,
    ({ id }) => id,
    (row) => ({ ...row, startedAt: row.startedAt.toISOString(), seenAt: row.seenAt.toISOString() }),
  );
}
