import type { Sql } from '../../platform/database/sql.js';
import type { Sealer } from '../../platform/sealing/sealer.js';

// One row holds the notice that is on its way, and when a node should next look.

const WEEK = "interval '168 hours'";

/**
 * A turn is due this long before `try_at`, which a 0.2.0 node waits for. So such a node gets no turn beside a newer one.
 * It would check no MAC, and forget the concerns that it does not know, which would then be told again.
 */
const LEAD = "interval '5 seconds'";

export interface Outgoing {
  id: string;
  body: string;
  /** How often it has failed */
  tries: number;
}

export interface Waiting extends Outgoing {
  /** Null, or that of an earlier notice, if a 0.2.0 node queued this one */
  mac: Buffer | null;
}

const macText = ({ id, body }: Outgoing): string => JSON.stringify(['keyloft notice', id, body]);

export const isAuthentic = (waiting: Waiting, sealer: Sealer): boolean =>
  waiting.mac !== null && sealer.macHolds(macText(waiting), waiting.mac);

/** Gives this node the turn until `until`. A node that dies with it loses it then. Undefined if it is not time yet. */
export async function takeTurn(
  sql: Sql,
  now: Date,
  until: Date,
): Promise<{ waiting: Waiting | undefined } | undefined> {
  // No pause is as long as an hour, so a later time was set by a wrong clock.
  const [row] = await sql.query<(Waiting | { id: null })[]>(
    `WITH taken AS (UPDATE outbox SET try_at = $2::timestamptz + ${LEAD}
       WHERE try_at - ${LEAD} <= $1 OR try_at > $1::timestamptz + interval '1 hour' RETURNING id, body, tries, mac)
     SELECT * FROM taken`,
    [now, until],
  );
  return row && { waiting: row.id === null ? undefined : row };
}

/** The identities of which a notice has told within a week. Older ones are forgotten. */
export async function toldLately(sql: Sql, now: Date): Promise<string[]> {
  const lately = `at BETWEEN $1::timestamptz - ${WEEK} AND $1::timestamptz + ${WEEK}`;
  const rows = await sql.query<{ concern: string }[]>(
    `WITH old AS (DELETE FROM noticed WHERE NOT ${lately}) SELECT concern FROM noticed WHERE ${lately}`,
    [now],
  );
  return rows.map(({ concern }) => concern);
}

export async function forget(sql: Sql, identities: string[]): Promise<void> {
  if (identities.length > 0) await sql.query('DELETE FROM noticed WHERE concern = ANY($1)', [identities]);
}

/** The notice and the record of what it tells commit together. False if another is already on its way. */
export async function enqueue(
  sql: Sql,
  now: Date,
  sealer: Sealer,
  outgoing: Outgoing,
  told: string[],
): Promise<boolean> {
  const rows = await sql.query<unknown[]>(
    `WITH queued AS (UPDATE outbox SET id = $2, body = $3, mac = $5, tries = 0, failing_since = NULL WHERE id IS NULL RETURNING 1),
     told AS (INSERT INTO noticed SELECT unnest($4::text[]), $1 FROM queued ON CONFLICT (concern) DO UPDATE SET at = $1)
     SELECT FROM queued`,
    [now, outgoing.id, outgoing.body, told, sealer.mac(macText(outgoing))],
  );
  return rows.length > 0;
}

const EMPTY =
  'UPDATE outbox SET id = NULL, body = NULL, mac = NULL, tries = 0, failing_since = NULL, fault = NULL WHERE id = $1';

export async function markDelivered(sql: Sql, { id }: Outgoing): Promise<void> {
  await sql.query(EMPTY, [id]);
}

/** Nothing says reliably what the notice told of, so every concern becomes news again. */
export async function discard(sql: Sql, { id }: Outgoing): Promise<void> {
  await sql.query(`WITH gone AS (${EMPTY} RETURNING 1) DELETE FROM noticed WHERE EXISTS (SELECT FROM gone)`, [
    id,
  ]);
}

export async function markFailed(
  sql: Sql,
  now: Date,
  { id }: Outgoing,
  fault: string,
  tryAt: Date,
): Promise<void> {
  await sql.query(
    `UPDATE outbox SET tries = tries + 1, failing_since = least(failing_since, $1), fault = $3, try_at = $4::timestamptz + ${LEAD}
     WHERE id = $2`,
    [now, id, fault, tryAt],
  );
}

export async function retryNow(sql: Sql, now: Date): Promise<void> {
  await sql.query('UPDATE outbox SET try_at = $1 WHERE failing_since IS NOT NULL', [now]);
}
