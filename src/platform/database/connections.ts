import type pg from 'pg';
import { AbstractLogger, DataSource, type DataSourceOptions } from 'typeorm';
import { messageOf, SetupError } from '../errors/setup-error.js';
import { MIGRATION_OPTIONS } from './migrate.js';
import { one } from './sql.js';
import { CONNECT_TIMEOUT_MS, TimedClient } from './timed-client.js';

// TypeORM's own logger prints a failed query's parameters, and prints some things whatever its settings.
class SilentLogger extends AbstractLogger {
  protected writeLog(): void {
    return;
  }
}

/** Makes this node's connections to Postgres, and can cut them all. */
export class Connections {
  readonly #url: string;
  private readonly pooled = new Set<TimedClient>();

  constructor(url: string) {
    this.#url = url;
  }

  dataSourceOptions(): DataSourceOptions {
    const pooled = this.pooled;
    class PooledClient extends TimedClient {
      constructor(config?: pg.ClientConfig) {
        super(config);
        pooled.add(this);
        this.once('end', () => pooled.delete(this));
      }
    }
    return {
      type: 'postgres',
      ...MIGRATION_OPTIONS,
      logger: new SilentLogger(),
      installExtensions: false,
      applicationName: 'keyloft',
      connectTimeoutMS: CONNECT_TIMEOUT_MS,
      poolSize: 8,
      // In `extra`, pg reads the URL itself; TypeORM's parser knows no socket paths or TLS options.
      extra: { connectionString: this.#url, Client: PooledClient },
    };
  }

  /** A connection outside the pool, for work that must not queue behind requests. */
  async dedicated(): Promise<TimedClient> {
    const client = new TimedClient({ connectionString: this.#url });
    await client.connect();
    return client;
  }

  /** Fails the work that waits on connections which are probably dead, and keeps new work off them. */
  abandonPool(): void {
    for (const client of this.pooled) client.abandon();
  }
}

export async function connect(options: DataSourceOptions): Promise<DataSource> {
  const dataSource = await new DataSource(options).initialize().catch((error: unknown) => {
    throw new SetupError(`Cannot connect to the database (KEYLOFT_DATABASE_URL): ${messageOf(error)}`);
  });
  const { version, encoding } = await one<{ version: number; encoding: string }>(
    dataSource,
    `SELECT current_setting('server_version_num')::int / 10000 AS version, current_setting('server_encoding') AS encoding`,
  );
  if (version >= 15 && encoding === 'UTF8') return dataSource;
  await dataSource.destroy();
  throw new SetupError(
    `KEYLOFT_DATABASE_URL names a ${encoding} database on Postgres ${version}. Keyloft needs UTF8 on Postgres 15 or later.`,
  );
}
