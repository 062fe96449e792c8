import type { Tally } from './tally-table.js';

// Tallies travel to Postgres as JSON arrays, which are smaller and quicker to write than objects.

export const KEPT_DAYS = 90;

/** `tag` is the owner when writing, and the batch's number when reading. */
export function tallyJson(
  tag: number,
  { version, caller, hour, signed, verified, refused, lastUsedAt, lastRefusedAt }: Tally,
): string {
  return `[${tag},${version},${JSON.stringify(caller)},${hour},${signed},${verified},${refused},${lastUsedAt},${lastRefusedAt}]`;
}

/** SQL for the rows in such a JSON parameter: `tag`, and then the columns of `usage` after its owner. */
export function talliesIn(parameter: string): string {
  return `SELECT (t->0)::int AS tag, (t->1)::int AS version, t->>2 AS caller, to_timestamp((t->3)::float8 * 3600) AS hour,
    (t->4)::bigint AS signed, (t->5)::bigint AS verified, (t->6)::bigint AS refused,
    to_timestamp(nullif((t->7)::float8, 0) / 1000) AS last_used_at, to_timestamp(nullif((t->8)::float8, 0) / 1000) AS last_refused_at
    FROM jsonb_array_elements(${parameter}::jsonb) AS t`;
}

export const ADD_TO_STORED = `ON CONFLICT (owner_id, version, caller, hour) DO UPDATE SET
  signed = usage.signed + excluded.signed, verified = usage.verified + excluded.verified, refused = usage.refused + excluded.refused,
  last_used_at = greatest(usage.last_used_at, excluded.last_used_at),
  last_refused_at = greatest(usage.last_refused_at, excluded.last_refused_at)`;
