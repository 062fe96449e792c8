// A series is the hourly rows of one key and caller: up to 2,161 of them, side by side in the primary key.

/**
 * SQL for the newest row that meets `condition` in each series of an owner. It steps from one series to the next in
 * the index, so its cost does not grow with the hours.
 */
export function newestOfEachSeries(owner: string, condition = 'true'): string {
  const step = (below: string): string => `SELECT version, caller, last_used_at FROM usage
    WHERE owner_id = ${owner} AND ${below} AND ${condition} ORDER BY version DESC, caller DESC, hour DESC LIMIT 1`;
  return `WITH RECURSIVE series AS (
      (${step('true')})
      UNION ALL SELECT next.* FROM series, LATERAL (${step('(version, caller) < (series.version, series.caller)')}) AS next)
    SELECT * FROM series`;
}

/** SQL for when each caller last used each key of an owner. */
export const lastUsesOf = (owner: string): string => newestOfEachSeries(owner, 'last_used_at IS NOT NULL');
