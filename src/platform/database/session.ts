import { randomBytes } from 'node:crypto';
import pg from 'pg';
import type { DatabaseUrl } from './database-url.js';
import { faultOf, type Fault } from './faults.js';
import { sessionSettings } from './session-settings.js';
import { TimedClient } from './timed-client.js';

/** SQL for the marks of a row in pg_stat_activity: that of a direct session, and that of one behind a pooler. */
const OWN_MARK = `pid || '@' || extract(epoch FROM backend_start)`;
export const MARKS = `ARRAY[${OWN_MARK}, right(application_name, 16)]`;

/** SQL for the fault that keeps this session from writing, or null. */
export const WRITE_FAULT = `CASE WHEN pg_is_in_recovery() THEN 'on_standby'
  WHEN current_setting('transaction_read_only')::boolean THEN 'read_only' END`;

const FACTS = `SELECT pid, ${OWN_MARK} AS mark, ${WRITE_FAULT} AS fault, current_setting('application_name') AS name,
    current_setting('server_version_num')::int / 10000 AS version, current_setting('server_encoding') AS encoding
  FROM pg_stat_get_activity(pg_backend_pid())`;

const BEGIN = 'BEGIN ISOLATION LEVEL READ COMMITTED';

export interface ServerFacts {
  version: number;
  encoding: string;
  fault: Fault | null;
}

type FactsRow = ServerFacts & { pid: number; mark: string | null; name: string };
type Query = (text: string, parameters?: unknown[]) => Promise<unknown>;

/**
 * A connection with Keyloft's settings. A pooler may give each transaction another session of Postgres, so behind
 * one every query runs in a transaction that begins with them.
 */
export class Session extends TimedClient {
  /** By which `MARKS` finds it in Postgres, even after this end is closed */
  mark: string | undefined;
  /** The whole of its search path. It may not exist yet. */
  schema: string | undefined;
  private localSettings: string | undefined;
  declare private readonly processID: number;

  constructor(connectionString: string) {
    super({ connectionString });
    const query = this.query.bind(this) as Query;
    this.query = ((text: string, parameters?: unknown[]) =>
      this.withSettings(query, text, parameters).catch((error: unknown) => {
        // It may have inherited a default that has since been lifted, or be to a primary that was demoted.
        if (faultOf(error) === 'read_only') this.abandon();
        throw error;
      })) as pg.Client['query'];
  }

  /** To be called once it has connected. Without a schema, the search path stays as it is. */
  async prepare(url: DatabaseUrl, schema: string | undefined): Promise<ServerFacts> {
    this.schema = schema;
    const results = (await this.query(`SET LOCAL statement_timeout = 0; ${FACTS}`)) as unknown;
    const [, { rows }] = results as [unknown, { rows: [FactsRow] }];
    const [{ pid, mark, name, ...facts }] = rows;
    const settings = sessionSettings(url, facts.version, schema);
    // A pooler makes up the process id that it announces.
    if (pid === this.processID) {
      this.mark = mark ?? undefined;
      await this.query(settings.map((setting) => `SET ${setting}`).join(';'));
    } else {
      this.mark = randomBytes(8).toString('hex');
      settings.push(`application_name = ${pg.escapeLiteral(`${name.slice(0, 46)} ${this.mark}`)}`);
      this.localSettings = settings.map((setting) => `SET LOCAL ${setting}`).join(';');
    }
    return facts;
  }

  /** One more setting, as what follows SET. */
  async set(setting: string): Promise<void> {
    if (this.localSettings === undefined) await this.query(`SET ${setting}`);
    else this.localSettings += `;SET LOCAL ${setting}`;
  }

  private async withSettings(query: Query, text: string, parameters?: unknown[]): Promise<unknown> {
    if (this.localSettings === undefined || this.getTransactionStatus() !== 'I')
      return query(text, parameters);
    // The first is TypeORM's, which names no isolation level.
    if (text === 'START TRANSACTION') return query(`${BEGIN}; ${this.localSettings}`);
    if (text.startsWith('BEGIN')) return query(`${text}; ${this.localSettings}`);
    try {
      await query(`${BEGIN}; ${this.localSettings}`);
      const result = await query(text, parameters);
      await query('COMMIT');
      return result;
    } catch (error) {
      await query('ROLLBACK').catch(() => undefined);
      throw error;
    }
  }
}
