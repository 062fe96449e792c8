import type { Sql } from '../../platform/database/sql.js';

// One row holds the notice that is on its way, and when a node should next look. In each statement, $1 is now.

const WEEK = "interval '168 hours'";

export interface Outgoing {
  id: string;
  body: string;
  /** How often it has failed */
  tries: number;
}

/** Gives this node the turn until `until`. A node that dies with it loses it then. Undefined if it is not time yet. */
export async function takeTurn(
  sql: Sql,
  now: Date,
  until: Date,
): Promise<{ outgoing: Outgoing | undefined } | undefined> {
  // No pause is as long as an hour, so a later time was set by a wrong clock.
  const [row] = await sql.query<(Outgoing | { id: null })[]>(
    `WITH taken AS (UPDATE outbox SET try_at = $2 WHERE try_at <= $1 OR try_at > $1::timestamptz + interval '1 hour' RETURNING id, body, tries)
     SELECT * FROM taken`,
    [now, until],
  );
  return row && { outgoing: row.id === null ? undefined : row };
}

/** Forgets the concerns that are over, and returns those of which no notice has told within a week. */
export async function untold(sql: Sql, now: Date, present: string[]): Promise<Set<string>> {
  const rows = await sql.query<{ concern: string }[]>(
    `WITH over AS (DELETE FROM noticed WHERE concern NOT IN (SELECT unnest($2::text[])))
     SELECT unnest($2::text[]) AS concern
     EXCEPT SELECT concern FROM noticed WHERE at BETWEEN $1::timestamptz - ${WEEK} AND $1::timestamptz + ${WEEK}`,
    [now, present],
  );
  return new Set(rows.map(({ concern }) => concern));
}

/** The notice and the record of what it tells commit together. False if another is already on its way. */
export async function enqueue(sql: Sql, now: Date, { id, body }: Outgoing, told: string[]): Promise<boolean> {
  const rows = await sql.query<unknown[]>(
    `WITH queued AS (UPDATE outbox SET id = $2, body = $3, tries = 0 WHERE id IS NULL RETURNING 1),
     told AS (INSERT INTO noticed SELECT unnest($4::text[]), $1 FROM queued ON CONFLICT (concern) DO UPDATE SET at = $1)
     SELECT FROM queued`,
    [now, id, body, told],
  );
  return rows.length > 0;
}

export async function markDelivered(sql: Sql, { id }: Outgoing): Promise<void> {
  await sql.query(
    'UPDATE outbox SET id = NULL, body = NULL, tries = 0, failing_since = NULL, fault = NULL WHERE id = $1',
    [id],
  );
}

export async function markFailed(
  sql: Sql,
  now: Date,
  { id }: Outgoing,
  fault: string,
  tryAt: Date,
): Promise<void> {
  await sql.query(
    'UPDATE outbox SET tries = tries + 1, failing_since = least(failing_since, $1), fault = $3, try_at = $4 WHERE id = $2',
    [now, id, fault, tryAt],
  );
}

export async function retryNow(sql: Sql, now: Date): Promise<void> {
  await sql.query('UPDATE outbox SET try_at = $1 WHERE failing_since IS NOT NULL', [now]);
}
