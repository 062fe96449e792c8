import { MigrationExecutor, type DataSource, type QueryRunner } from 'typeorm';
import { MIGRATIONS } from '../../../migrations/index.js';
import { messageOf, SetupError } from '../errors/setup-error.js';
import { claimSchema } from './installation.js';
import type { Session } from './session.js';
import { LOCKS, tableExists, type Sql } from './sql.js';

export const MIGRATION_OPTIONS = { migrations: MIGRATIONS, migrationsTableName: 'keyloft_migrations' };

const SCHEMA_TIMEOUT_MS = 30 * 60_000;

// Older nodes take these tables in any order. Giving way long before Postgres looks for a deadlock spares them an error.
// Nodes cannot check in meanwhile, so a migration must not wait long for any other table either.
const LOCK_TABLES = `DO $$ BEGIN
  PERFORM pg_advisory_xact_lock(${LOCKS.change});
  FOR attempt IN 1..300 LOOP
    BEGIN
      SET LOCAL lock_timeout = '100ms';
      LOCK TABLE callers, owners, keys, nodes;
      SET LOCAL lock_timeout = '2s';
      RETURN;
    EXCEPTION WHEN lock_not_available THEN PERFORM pg_sleep(0.1);
    END;
  END LOOP;
  RAISE 'its tables stayed busy for a minute. Start again once any backup has finished.';
END $$`;

export async function appliedMigrations(sql: Sql): Promise<string[]> {
  if (!(await tableExists(sql, 'keyloft_migrations'))) return [];
  const rows = await sql.query<{ name: string }[]>('SELECT name FROM keyloft_migrations ORDER BY timestamp');
  return rows.map(({ name }) => name);
}

export function refuseNewerSchema(applied: readonly string[], holder: string): void {
  const unknown = applied.filter((name) => !MIGRATIONS.some((migration) => migration.name === name));
  if (unknown.length > 0) {
    throw new SetupError(
      `${holder} has a newer schema than this Keyloft knows (migration ${unknown.join(', ')}). Upgrade Keyloft.`,
    );
  }
}

/** Runs `work` in one transaction, while no other node can touch the schema. */
export async function withSchemaLock<T>(
  dataSource: DataSource,
  work: (runner: QueryRunner) => Promise<T>,
): Promise<T> {
  const runner = dataSource.createQueryRunner();
  const client = (await runner.connect()) as Session;
  const usualTimeout = client.timeoutMs;
  client.timeoutMs = SCHEMA_TIMEOUT_MS;
  try {
    return await runner.manager.transaction('READ COMMITTED', async () => {
      await runner.query(
        `SET LOCAL idle_in_transaction_session_timeout = '60s'; SET LOCAL lock_timeout = 0; SELECT pg_advisory_xact_lock(${LOCKS.migration})`,
      );
      if (client.schema !== undefined) await claimSchema(runner.manager, client.schema);
      return work(runner);
    });
  } finally {
    client.timeoutMs = usualTimeout;
    await runner.release();
  }
}

export async function runPendingMigrations(runner: QueryRunner): Promise<void> {
  const applied = await appliedMigrations(runner.manager);
  refuseNewerSchema(applied, 'The database');
  try {
    if (applied.length > 0 && applied.length < MIGRATIONS.length) await runner.query(LOCK_TABLES);
    await new MigrationExecutor(runner.dataSource, runner).executePendingMigrations();
  } catch (error) {
    throw new SetupError(`The database could not be migrated, and is unchanged: ${messageOf(error)}`);
  }
}
