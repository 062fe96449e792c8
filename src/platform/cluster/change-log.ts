import { one, type Sql } from '../database/sql.js';
import type { ChangedItem } from './mirror.js';

// Changes are numbered under the change lock, which is held until commit, so numbers follow the order of commits.

export const CHANNEL = 'keyloft_changes';

/** A node that falls further behind than this loads everything again. */
const KEPT_CHANGES = 100_000;
const BATCH = 1000;

/** The mark tells a change from another with the same number, as after a failover that lost commits. */
export interface Position {
  seq: number;
  mark: string;
}

export async function latestPosition(sql: Sql): Promise<Position> {
  return one<Position>(sql, 'SELECT seq::float8, mark FROM changes ORDER BY changes.seq DESC LIMIT 1');
}

/** Adds a change, and returns its number. The caller holds the change lock. */
export async function publish(sql: Sql, items: readonly ChangedItem[]): Promise<number> {
  const { seq } = await one<{ seq: number }>(
    sql,
    `WITH added AS (INSERT INTO changes (seq, notices) SELECT max(seq) + 1, $1 FROM changes RETURNING seq),
          pruned AS (DELETE FROM changes WHERE seq = (SELECT seq FROM added) - ${KEPT_CHANGES})
     SELECT seq::float8, pg_notify('${CHANNEL}', seq::text) FROM added`,
    [JSON.stringify(items)],
  );
  return seq;
}

/** What changed after `position`, or undefined if the log does not hold that position. */
export async function changesAfter(
  sql: Sql,
  position: Position,
): Promise<{ items: ChangedItem[]; position: Position; more: boolean } | undefined> {
  const [known, ...later] = await sql.query<(Position & { items: ChangedItem[] })[]>(
    `SELECT seq::float8, mark, CASE WHEN seq > $1 THEN notices END AS items
     FROM changes WHERE seq >= $1 ORDER BY changes.seq LIMIT ${BATCH + 1}`,
    [position.seq],
  );
  if (known?.mark !== position.mark) return undefined;
  const { seq, mark } = later.at(-1) ?? position;
  return {
    items: later.flatMap(({ items }) => items),
    position: { seq, mark },
    more: later.length === BATCH,
  };
}
