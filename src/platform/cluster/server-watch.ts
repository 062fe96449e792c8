import { DatabaseFault, type Fault } from '../database/faults.js';
import type { SessionLimit } from '../database/session-limit.js';
import { WRITE_FAULT } from '../database/session.js';
import { one, type Sql } from '../database/sql.js';

/** A commit that has waited this long is not merely on its way to the standby. */
const STANDBY_MS = 2500;

const LOOK = `SELECT ${WRITE_FAULT} AS fault, ARRAY(
  SELECT concat(pid, ' ', backend_xid) FROM pg_stat_activity WHERE datname = current_database() AND wait_event = 'SyncRep') AS waiting`;

/** Asks Postgres whether a write could end, without trying one. */
export class ServerWatch {
  /** Each commit that waits for a standby, and when it was first seen */
  private waiting = new Map<string, number>();

  constructor(private readonly limit: SessionLimit) {}

  /** Returns a fault that stops changes alone. Throws one under which the replica must not go on either. */
  async look(sql: Sql): Promise<Fault | undefined> {
    await this.limit.sweep(sql);
    const { fault, waiting } = await one<{ fault: Fault | null; waiting: string[] }>(sql, LOOK);
    if (fault) throw new DatabaseFault(fault);
    if (this.limit.overdrawn) throw new DatabaseFault('sessions_stuck');
    const now = performance.now();
    this.waiting = new Map(waiting.map((commit) => [commit, this.waiting.get(commit) ?? now]));
    if ([...this.waiting.values()].some((since) => now - since > STANDBY_MS)) return 'standby_away';
    return this.limit.exhausted ? 'sessions_stuck' : undefined;
  }
}
