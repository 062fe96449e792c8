import type { Sql } from '../../platform/database/sql.js';
import type { Labels } from '../../platform/http/labels.js';

const SELECT = `SELECT * FROM (
    SELECT target, coalesce(
      (SELECT labels FROM owners WHERE (kind, name) = (split_part(target, '/', 1), split_part(target, '/', 2))),
      (SELECT labels FROM callers WHERE starts_with(target, 'callers/') AND name = split_part(target, '/', 2))) AS labels
    FROM unnest($1::text[]) AS target) AS found
  WHERE labels <> '{}'`;

/** For those of the targets that are owners or callers with labels. */
export async function labelsOf(sql: Sql, targets: string[]): Promise<Map<string | null, Labels>> {
  const rows =
    targets.length > 0
      ? await sql.query<{ target: string; labels: Labels }[]>(SELECT, [[...new Set(targets)]])
      : [];
  return new Map(rows.map(({ target, labels }) => [target, labels]));
}
