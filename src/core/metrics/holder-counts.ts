import type { Sql } from '../../platform/database/sql.js';
import { COUNTING } from '../keyrings/key-queries.js';

export interface HolderCount {
  kind: string;
  holders: number;
  behind: number;
}

// `isBehind` for all holders at once. A test holds the two together.
const COUNTS = `
  SELECT kind, count(*)::int AS holders, count(*) FILTER (
    WHERE main <> ALL(has) OR verifies AND NOT has @> staged OR NOT has <@ live OR signs_with <> main)::int AS behind
  FROM holders JOIN owners ON owners.id = owner_id JOIN (
    SELECT owner_id, max(version) FILTER (WHERE state = 'primary') AS main,
      array_agg(version) FILTER (WHERE state = 'staged') AS staged, array_agg(version) AS live
    FROM keys WHERE state IN ('primary', 'staged', 'retiring') AND owner_id IN (SELECT owner_id FROM holders) GROUP BY 1
  ) AS keyrings USING (owner_id) WHERE ${COUNTING} GROUP BY 1`;

export const countHolders = (sql: Sql): Promise<HolderCount[]> => sql.query<HolderCount[]>(COUNTS);
