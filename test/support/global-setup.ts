import { mkdtemp, rm } from 'node:fs/promises';
import pg from 'pg';
import { Log } from '../../src/platform/config/log.js';
import { prepareDataFolder } from '../../src/platform/database/embedded/data-folder.js';
import { EmbeddedPostgres } from '../../src/platform/database/embedded/embedded-postgres.js';
import { postgresUser } from '../../src/platform/database/embedded/postgres-user.js';

/** One Postgres for the run: embedded, in a container, or the one that KEYLOFT_TEST_POSTGRES names by URL. */
export default async function setup(project) {
  const choice = process.env.KEYLOFT_TEST_POSTGRES;
  if (choice === 'containers') {
    const { PostgreSqlContainer } = await import('@testcontainers/postgresql');
    const container = await new PostgreSqlContainer('postgres:18').start();
    project.provide('postgresUrl', container.getConnectionUri());
    return () => container.stop();
  }
  if (choice) {
    project.provide('postgresUrl', choice);
    return undefined;
  }
  const folder = await mkdtemp('/tmp/keyloft-test-');
  await prepareDataFolder(folder, postgresUser());
  const postgres = await EmbeddedPostgres.start(folder, postgresUser(), new Log('warn'));
  // Nothing here outlives the run. The tests of durability start a Postgres of their own.
  const client = new pg.Client({ connectionString: postgres.url });
  await client.connect();
  for (const statement of [
    'ALTER SYSTEM SET fsync = off',
    'ALTER SYSTEM SET full_page_writes = off',
    'SELECT pg_reload_conf()',
  ])
    await client.query(statement);
  await client.end();
  project.provide('postgresUrl', postgres.url);
  return async () => {
    await postgres.stop();
    await rm(folder, { recursive: true, force: true });
  };
}
