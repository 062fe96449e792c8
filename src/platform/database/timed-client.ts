import pg from 'pg';
import { codeOf } from '../errors/setup-error.js';
import { DatabaseFault } from './faults.js';
import type { Sql } from './sql.js';

export const CONNECT_TIMEOUT_MS = 3000;

/**
 * A connection that closes itself when a query gets no answer in time. pg's own `query_timeout` leaves the
 * connection open, and the pool would hand it out again.
 */
export class TimedClient extends pg.Client {
  timeoutMs = 6000;

  readonly sql: Sql = {
    query: async <Rows>(text: string, parameters?: unknown[]) =>
      (await this.query(text, parameters)).rows as Rows,
  };

  constructor(config?: pg.ClientConfig) {
    super({ application_name: 'keyloft', connectionTimeoutMillis: CONNECT_TIMEOUT_MS, ...config });
    // The next query reports a lost connection. Unheard, the event would end the process.
    this.on('error', () => undefined);
    const query = this.query.bind(this) as (...args: unknown[]) => Promise<unknown>;
    this.query = ((...args: unknown[]) => this.inTime(query(...args))) as pg.Client['query'];
  }

  /** Closes at once, without the goodbye that a dead peer would never answer. */
  abandon(): void {
    this.connection.stream.destroy(
      Object.assign(new Error('The database did not answer in time'), { code: 'ETIMEDOUT' }),
    );
  }

  override end(): Promise<void>;
  override end(callback: (error: Error) => void): void;
  override end(callback?: (error: Error) => void): Promise<void> | undefined {
    setTimeout(() => {
      this.abandon();
    }, 1000).unref();
    if (!callback) return super.end();
    super.end(callback);
    return undefined;
  }

  private async inTime(answer: Promise<unknown>): Promise<unknown> {
    const timer = setTimeout(() => {
      this.abandon();
    }, this.timeoutMs);
    try {
      return await answer;
    } finally {
      clearTimeout(timer);
    }
  }
}

// Connection faults, exhausted resources, shutdowns and time-outs, a read-only standby, and a refused login.
const OUTAGE_STATE = /^(08|53|57|58|25P03|25006|55P03|28|3D|KL001)/;
const OUTAGE_ERRNO = /^(ECONN|ETIMEDOUT|EPIPE|EHOST|ENET|ENOTFOUND|EAI_AGAIN)/;
// pg and TypeORM give these no code.
const OUTAGE_MESSAGE =
  /Connection terminated|timeout exceeded|timeout expired|not queryable|already released|connect ENOENT|Driver not connected|after calling end/i;

/** Whether the server gave no answer at all. */
export function isNetworkFault(error: unknown): boolean {
  return (
    OUTAGE_ERRNO.test(codeOf(error) ?? '') || (error instanceof Error && OUTAGE_MESSAGE.test(error.message))
  );
}

/** Whether an error means that the database is out of reach or takes no writes, rather than that a query was wrong. */
export function isOutage(error: unknown): boolean {
  return error instanceof DatabaseFault || OUTAGE_STATE.test(codeOf(error) ?? '') || isNetworkFault(error);
}
