import type pg from 'pg';
import { AbstractLogger, DataSource, type DataSourceOptions } from 'typeorm';
import { quote } from '../errors/keyloft-error.js';
import { SetupError } from '../errors/setup-error.js';
import { cannotConnect } from './connect-advice.js';
import { DatabaseUrl } from './database-url.js';
import { DatabaseFault } from './faults.js';
import { chooseSchema } from './installation.js';
import { MIGRATION_OPTIONS } from './migrate.js';
import { POOL_SIZE, SessionLimit } from './session-limit.js';
import { Session, type ServerFacts } from './session.js';
import { CONNECT_TIMEOUT_MS, isNetworkFault } from './timed-client.js';

// TypeORM's own logger prints a failed query's parameters, and prints some things whatever its settings.
class SilentLogger extends AbstractLogger {
  protected writeLog(): void {
    return;
  }
}

function checkServer({ version, encoding }: ServerFacts): void {
  if (version >= 15 && encoding === 'UTF8') return;
  throw new SetupError(
    `KEYLOFT_DATABASE_URL names a ${encoding} database on Postgres ${version}. Keyloft needs UTF8 on Postgres 15 or later.`,
  );
}

/** Makes this node's connections to Postgres, and can cut them all. */
export class Connections {
  readonly limit = new SessionLimit();
  /** What `open` found odd about the URL */
  warning: string | undefined;

  readonly #url: DatabaseUrl;
  /** The URL of the host that last took writes */
  #host: string;
  private schema: string | undefined;
  private readonly pooled = new Set<Session>();

  constructor(url: string) {
    this.#url = new DatabaseUrl(url);
    this.#host = this.#url.perHost()[0] ?? url;
  }

  /** Finds the primary and Keyloft's schema in it, and starts the pool. */
  async open(entities: DataSourceOptions['entities']): Promise<DataSource> {
    try {
      await this.findSchema();
      const dataSource = await new DataSource({ ...this.dataSourceOptions(), entities }).initialize();
      this.limit.govern((dataSource.driver as unknown as { master: pg.Pool }).master);
      return dataSource;
    } catch (error) {
      throw cannotConnect(error, this.#url);
    }
  }

  /** A connection outside the pool, for work that must not queue behind requests. */
  dedicated(): Promise<Session> {
    return this.connectTo(this.#host).then(({ session }) => session);
  }

  /** A dedicated connection to whichever host takes writes. The pool follows it there. */
  async primary(): Promise<Session> {
    const errors: unknown[] = [];
    for (const host of new Set([this.#host, ...this.#url.perHost()])) {
      try {
        const session = await this.writableAt(host);
        if (host !== this.#host) this.abandonPool();
        this.#host = host;
        return session;
      } catch (error) {
        errors.push(error);
      }
    }
    // A host that answered tells more than one that did not.
    throw errors.find((error) => !isNetworkFault(error)) ?? errors[0];
  }

  /** Fails the work that waits on connections which are probably dead, and keeps new work off them. */
  abandonPool(): void {
    for (const client of this.pooled) client.abandon();
  }

  private async findSchema(): Promise<void> {
    const session = await this.primary();
    const wanted = this.#url.parameter('schema');
    this.schema = await chooseSchema(session.sql, wanted).finally(() => session.end());
    if (wanted !== undefined && wanted !== this.schema)
      this.warning = `KEYLOFT_DATABASE_URL names the schema ${quote(wanted)}, but Keyloft is installed in ${quote(this.schema)} and goes on using that. Correct the URL.`;
  }

  private async writableAt(host: string): Promise<Session> {
    const { session, facts } = await this.connectTo(host);
    try {
      checkServer(facts);
      if (!facts.fault) return session;
      // The pool can still read from it.
      if (host === this.#host) await this.limit.sweep(session.sql);
      throw new DatabaseFault(facts.fault);
    } catch (error) {
      await session.end();
      throw error;
    }
  }

  private async connectTo(host: string): Promise<{ session: Session; facts: ServerFacts }> {
    const session = new Session(host);
    this.limit.watch(session);
    const usualTimeout = session.timeoutMs;
    session.timeoutMs = CONNECT_TIMEOUT_MS;
    try {
      await session.connect();
      const facts = await session.prepare(this.#url, this.schema);
      session.timeoutMs = usualTimeout;
      return { session, facts };
    } catch (error) {
      session.abandon();
      throw error;
    }
  }

  private dataSourceOptions(): DataSourceOptions {
    const host = (): string => this.#host;
    const { pooled, limit } = this;
    class PooledSession extends Session {
      constructor() {
        super(host());
        limit.watch(this);
        pooled.add(this);
        this.once('end', () => pooled.delete(this));
      }
    }
    return {
      type: 'postgres',
      ...MIGRATION_OPTIONS,
      logger: new SilentLogger(),
      installExtensions: false,
      connectTimeoutMS: CONNECT_TIMEOUT_MS,
      poolSize: POOL_SIZE,
      extra: {
        Client: PooledSession,
        onConnect: (session: Session) => session.prepare(this.#url, this.schema),
      },
    };
  }
}
