// The failures that may raise an alarm are counted by five minutes in `recent_causes`. Usage is kept by the hour, which
// is too coarse to say what share of the calls they were. So each period with a failure also gets a row in
// `recent_failures`, which marks how many successes the caller had by then: on that owner, and as owner 0 on all.

export const RECENT_TABLES = ['recent_failures', 'recent_causes'];

/** SQL for how much a count still weighs at `now`, if it last grew at `last`. It fades within minutes. */
export const weight = (last: string, now: string): string =>
  `exp(-least(greatest(extract(epoch FROM ${now} - ${last}), 0) / 120, 50)::float8)`;

const since = (period: string): string => `hour > 'epoch' AND hour > ${period} - interval '2 hours'`;

/** SQL for the successes of a row's caller on its owner, from the hour before its period. */
export const passedOnOwner = (row: string, factor = '1'): string => `(
  SELECT coalesce(sum((signed + verified) * ${factor}), 0)::float8 FROM usage
  WHERE owner_id = ${row}.owner_id AND caller = ${row}.caller AND ${since(`${row}.period`)})`;

/** The same on all owners, for all `rows` in one scan of usage. No row's period starts before `earliest`. */
export const passedOnAll = (rows: string, earliest: string): string => `
  SELECT caller, period, sum(signed + verified)::float8 AS passed,
    sum((signed + verified) * ${weight('last_used_at', 'first_at')})::float8 AS faded
  FROM ${rows} JOIN usage USING (caller)
  WHERE EXISTS (SELECT FROM ${rows}) AND ${since('period')} AND ${since(earliest)} GROUP BY 1, 2`;

/**
 * SQL for the parts of a WITH that add the alarms in a JSON parameter, if `condition` holds. Only a new row needs the
 * sums. An expired caller's are left out, or it would look as if it were failing once it has been extended.
 */
export const addAlarms = (parameter: string, earliest: string, condition: string): string => `
  alarms AS (
    SELECT owner AS owner_id, caller COLLATE "C" AS caller, to_timestamp(floor("lastAt" / 300000) * 300) AS period,
      blame, code, count, to_timestamp("firstAt" / 1000) AS first_at, to_timestamp("lastAt" / 1000) AS last_at
    FROM jsonb_to_recordset(${parameter}::jsonb)
      AS (owner int, caller text, blame text, code text, count bigint, "firstAt" float8, "lastAt" float8)
    WHERE ${condition} AND NOT EXISTS (SELECT FROM callers WHERE name = caller AND expires_at <= to_timestamp("lastAt" / 1000))),
  causes AS (
    INSERT INTO recent_causes SELECT owner_id, caller, period, blame, code, sum(count), max(last_at) FROM alarms
    GROUP BY 1, 2, 3, 4, 5 ORDER BY 1, 2, 3, 4, 5
    ON CONFLICT (owner_id, caller, period, blame, code) DO UPDATE SET count = recent_causes.count + excluded.count,
      last_at = greatest(recent_causes.last_at, excluded.last_at)),
  periods AS (
    SELECT fresh.*, passed_mark, passed_before FROM (
      SELECT owner_id, caller, period, sum(count) AS count, min(first_at) AS first_at, max(last_at) AS last_at FROM (
        SELECT owner_id, caller, period, count, first_at, last_at FROM alarms
        UNION ALL SELECT 0, caller, period, 0, first_at, last_at FROM alarms) AS twice GROUP BY 1, 2, 3) AS fresh
    LEFT JOIN recent_failures USING (owner_id, caller, period)),
  unmarked AS (SELECT * FROM periods WHERE owner_id = 0 AND passed_mark IS NULL),
  on_all AS MATERIALIZED (${passedOnAll('unmarked', `${earliest}::timestamptz - interval '5 minutes'`)}),
  marks AS (
    INSERT INTO recent_failures SELECT owner_id, caller, period, count, first_at, last_at,
      coalesce(passed_mark, CASE WHEN owner_id = 0 THEN coalesce(passed, 0) ELSE ${passedOnOwner('periods')} END),
      coalesce(passed_before, CASE WHEN owner_id = 0 THEN coalesce(faded, 0)
        ELSE ${passedOnOwner('periods', weight('last_used_at', 'periods.first_at'))} END)
    FROM periods LEFT JOIN on_all USING (caller, period) ORDER BY 1, 2, 3
    ON CONFLICT (owner_id, caller, period) DO UPDATE SET count = recent_failures.count + excluded.count,
      last_at = greatest(recent_failures.last_at, excluded.last_at))`;
