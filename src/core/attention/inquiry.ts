import type { Sql } from '../../platform/database/sql.js';
import type { AttentionQuery, Concern, ConcernCode } from './attention.dto.js';

/** One look at what needs attention. */
export interface Inquiry extends AttentionQuery {
  sql: Sql;
  now: Date;
  /** The parameter for `inScope`, and whether to include what belongs to no owner */
  scopes: { owners: string[]; admin: boolean };
}

/** The concerns of one code. */
export interface Finding {
  code: ConcernCode;
  total: number;
  listed: Omit<Concern, 'code'>[];
}

/** From rows that each carry `count(*) OVER ()`. */
export function findingOf<Row extends { total: number; since: Date }>(
  code: ConcernCode,
  rows: Row[],
  describe: (row: Row) => Omit<Concern, 'code' | 'since'>,
): Finding {
  const listed = rows.map((row) => ({ ...describe(row), since: row.since.toISOString() }));
  return { code, total: rows[0]?.total ?? 0, listed };
}

/** A command, as a remedy names it. */
export const command = (words: string): string => `"keyloft ${words}"`;

export function roughDuration(seconds: number): string {
  const units = [
    ['days', 86_400],
    ['hours', 3600],
    ['minutes', 60],
  ] as const;
  const [unit, size] = units.find(([, length]) => Math.abs(seconds) >= 2 * length) ?? ['seconds', 1];
  return `${Math.round(Math.abs(seconds) / size)} ${unit}`;
}
