import { Injectable } from '@nestjs/common';
import { SCHEDULE } from '../core/changes/change.js';
import { Changes } from '../core/changes/changes.js';
import { Jobs } from '../platform/cluster/jobs.js';
import { nodesWithout } from '../platform/cluster/upgrades.js';
import { LOCKS, type Sql } from '../platform/database/sql.js';

// Version 0.1.0 keeps a key's origin, and that it leaked, in the audit chain alone. A name may have had earlier
// owners, so only the entries from a key's latest `key.add` on count. Each answer to a leak adds a key, which is
// why looking at the keyrings that have a key without an origin is enough. Such a key waits while its rotation may
// still be under way. That version also keeps no record of which imported keys stood behind the first in a file.
const COMPLETE = `
  WITH older AS (SELECT id, kind, kind || '/' || name AS target FROM owners WHERE id IN (
    SELECT owner_id FROM keys WHERE origin IS NULL GROUP BY 1
    HAVING NOT (bool_or(state = 'staged' AND created_at > now() - interval '20 seconds') AND EXISTS (SELECT ${nodesWithout('key-records')})))),
  facts AS (
    SELECT id, details->>'version' AS version,
      (array_agg(details->>'origin' ORDER BY seq DESC) FILTER (WHERE action = 'key.add'))[1] AS origin,
      max(seq) FILTER (WHERE details->>'reason' = 'disableOthers') > max(seq) FILTER (WHERE action = 'key.add') AS leaked
    FROM older JOIN audit USING (target) WHERE action IN ('key.add', 'key.disable') AND outcome = 'done' GROUP BY 1, 2),
  replanned AS (
    UPDATE owners SET next_step_at = 'epoch' WHERE policy IS NOT NULL AND id IN (SELECT id FROM older))
  UPDATE keys SET leaked = keys.leaked OR coalesce(facts.leaked, false),
    held_back = CASE WHEN keys.origin IS NULL AND kind = 'applications' AND facts.origin = 'imported' THEN 'file' ELSE keys.held_back END,
    origin = coalesce(keys.origin, CASE WHEN facts.origin IN ('generated', 'policy') OR keys.by_policy THEN 'generated' ELSE 'imported' END)
  FROM keys AS own JOIN older ON older.id = own.owner_id LEFT JOIN facts ON facts.id = own.owner_id AND facts.version = own.version::text
  WHERE (keys.owner_id, keys.version) = (own.owner_id, own.version)`;

/** Fills in what version 0.1.0 did not store. It runs at each start. */
export async function completeOlderKeys(sql: Sql): Promise<void> {
  if (await hasOlderKeys(sql)) await sql.query(`SELECT pg_advisory_xact_lock(${LOCKS.change}); ${COMPLETE}`);
}

async function hasOlderKeys(sql: Sql): Promise<boolean> {
  return (await sql.query<unknown[]>('SELECT FROM keys WHERE origin IS NULL LIMIT 1')).length > 0;
}

/** Does the same while a node of that version goes on adding keys. */
@Injectable()
export class OlderKeys {
  constructor(
    private readonly changes: Changes,
    jobs: Jobs,
  ) {
    jobs.add({ name: 'older keys', everyMs: 1000, run: () => this.complete() });
  }

  async complete(): Promise<void> {
    if (await hasOlderKeys(this.changes.store.dataSource))
      await this.changes.run(SCHEDULE, ({ db }) => completeOlderKeys(db));
  }
}
