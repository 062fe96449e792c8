// Usage is kept by the hour, which is too coarse to say what share of a caller's recent calls failed. So each five
// minutes with a failure get a row, which marks how far the caller's count of successes had come by then.

/** SQL for how much a count still weighs at `now`, if it last grew at `last`. It fades within minutes. */
export const weight = (last: string, now: string): string =>
  `exp(-least(greatest(extract(epoch FROM ${now} - ${last}), 0) / 120, 50)::float8)`;

/** SQL for the successes of a row's caller on its owner, or on all if it has none, from the hour before its period. */
export function passed(row: string, factor = '1'): string {
  const sum = `SELECT coalesce(sum((signed + verified) * ${factor}), 0)::float8 FROM usage
    WHERE caller = ${row}.caller AND hour > 'epoch' AND hour > ${row}.period - interval '2 hours'`;
  return `CASE WHEN ${row}.owner_id = 0 THEN (${sum}) ELSE (${sum} AND owner_id = ${row}.owner_id) END`;
}

/**
 * SQL that adds the tallies in a JSON parameter, if `condition` holds. Only a new row needs the sums. An expired
 * caller's are left out, or it would look as if it were failing once it has been extended.
 */
export const addRecentFailures = (parameter: string, condition: string): string => `
  INSERT INTO recent_failures SELECT fresh.*,
    coalesce(known.passed_mark, ${passed('fresh')}),
    coalesce(known.passed_before, ${passed('fresh', weight('last_used_at', 'fresh.first_at'))})
  FROM (
    SELECT owner AS owner_id, caller COLLATE "C" AS caller, to_timestamp(floor("lastAt" / 300000) * 300) AS period, sum(count) AS count,
      to_timestamp(min("firstAt") / 1000) AS first_at, to_timestamp(max("lastAt") / 1000) AS last_at
    FROM jsonb_to_recordset(${parameter}::jsonb) AS (owner int, caller text, count bigint, "firstAt" float8, "lastAt" float8)
    WHERE caller <> '' AND ${condition}
      AND NOT EXISTS (SELECT FROM callers WHERE name = caller AND expires_at <= to_timestamp("lastAt" / 1000)) GROUP BY 1, 2, 3) AS fresh
  LEFT JOIN recent_failures AS known USING (owner_id, caller, period) ORDER BY 1, 2, 3
  ON CONFLICT (owner_id, caller, period) DO UPDATE SET count = recent_failures.count + excluded.count,
    last_at = greatest(recent_failures.last_at, excluded.last_at)`;
