import pg from 'pg';
import { MigrationExecutor, type QueryRunner } from 'typeorm';
import { runningTime } from '../../platform/cluster/clock-gap.js';
import { runPendingMigrations, withSchemaLock } from '../../platform/database/migrate.js';
import { SetupError } from '../../platform/errors/setup-error.js';
import { appendToChain } from '../audit/chain.js';
import { OPERATOR } from '../changes/change.js';
import type { Store } from '../changes/commit.js';
import type { BackupHeader, Frame } from './backup-file.js';

async function refuseUnlessEmpty({ manager }: QueryRunner): Promise<void> {
  const [table] = await manager.query<{ name: string }[]>(
    'SELECT tablename AS name FROM pg_tables WHERE schemaname = current_schema() ORDER BY 1 LIMIT 1',
  );
  if (table)
    throw new SetupError(
      `The database is not empty (it has the table ${table.name}). Restore into a new database or data folder, before its first start.`,
    );
}

// Since the backup, a program may have dropped any key or moved to any. So until it calls, it counts as having no key
// that could be promoted, and if it signs, as signing with each. It runs before the revisions move on.
const DOUBT_PROGRAMS = `
  WITH forgotten AS (
    UPDATE holders SET has = ARRAY(
      SELECT version FROM keys WHERE owner_id = holders.owner_id AND version = ANY(has) AND state <> 'staged'
        AND (state <> 'retiring' OR main.version <> ALL(has)) ORDER BY 1)
    FROM keys AS main WHERE synced AND main.owner_id = holders.owner_id AND main.state = 'primary')
  UPDATE keys SET primary_at_revision = revision, retire_at = CASE WHEN retire_at < $1 THEN retire_at END,
    grace_seconds = CASE WHEN retire_at >= $1 THEN extract(epoch FROM retire_at - $1::timestamptz) ELSE grace_seconds END
  FROM revisions WHERE revisions.owner_id = keys.owner_id AND state IN ('staged', 'retiring')
    AND keys.owner_id IN (SELECT owner_id FROM holders WHERE synced AND signs)`;

/** Fills an empty database in one transaction: the backup's own schema, its rows, and then any later migrations. */
export function restoreInto(
  { dataSource, keysets, clock }: Store,
  header: BackupHeader,
  frames: AsyncIterable<Frame>,
): Promise<void> {
  return withSchemaLock(dataSource, async (runner) => {
    await refuseUnlessEmpty(runner);
    const executor = new MigrationExecutor(dataSource, runner);
    for (const migration of await executor.getPendingMigrations()) {
      if (header.migrations.includes(migration.name)) await executor.executeMigration(migration);
    }
    const filled = new Set<string>();
    for await (const { table, rows } of frames) {
      const name = pg.escapeIdentifier(table);
      filled.add(name);
      await runner.query(`INSERT INTO ${name} SELECT * FROM json_populate_recordset(NULL::${name}, $1)`, [
        rows,
      ]);
    }
    // Usage can outlast its owner by a moment, and a new owner must not inherit it.
    await runner.query(
      `SELECT setval(pg_get_serial_sequence('owners', 'id'), greatest((SELECT max(id) FROM owners), (SELECT max(owner_id) FROM usage)))`,
    );
    await runner.query(`ANALYZE ${[...filled].join()}`);
    await runPendingMigrations(runner);
    // The time since the backup is a gap like any other, so no overdue step destroys a key at the first start.
    await runner.query('UPDATE clock SET seen_at = least(seen_at, $1)', [Date.parse(header.createdAt)]);
    const time = await clock.read(runner.manager);
    // Verifiers have had another key set since, so each key's wait starts again: all its time so far counts as missed.
    await runner.query(
      `UPDATE keys SET missed_ms = least(extract(epoch FROM coalesce(republished_at, created_at)) * 1000 - $1, 0)
       WHERE publish_seconds IS NOT NULL AND state IN ('staged', 'retiring')`,
      [Date.parse(header.createdAt)],
    );
    await runner.query(DOUBT_PROGRAMS, [new Date(time.now)]);
    // A holder that has seen a revision from after the backup must not be taken back to it. Leases start afresh.
    await runner.query(
      `WITH leases AS (UPDATE holders SET lease_end = $2::float8 + lease_seconds * 1000.0, live_until = NULL)
       UPDATE revisions SET lost_after = revision, lost_before = greatest($1, revision + 1e6), revision = greatest($1, revision + 1e6)`,
      [time.now, runningTime(time)],
    );
    const event = {
      at: new Date(time.now),
      caller: OPERATOR.name,
      action: 'backup.restore',
      target: 'backup',
      outcome: 'done',
      details: { createdAt: header.createdAt },
    };
    await appendToChain(runner.manager, (await keysets.sealer(runner.manager)).current, [event]);
  });
}
