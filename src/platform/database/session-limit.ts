import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import { MARKS, type Session } from './session.js';
import type { Sql } from './sql.js';

/** With the replica's session, and one to take over from it, a node has at most 9. */
export const POOL_SIZE = 7;

const LEFT = `SELECT unnest(${MARKS}) AS mark FROM pg_stat_activity WHERE ${MARKS} && $1`;

// Ending a wait for the standby would show everyone a commit that a failover can still lose.
const END = `SELECT pg_terminate_backend(pid) FROM pg_stat_activity
  WHERE ${MARKS} && $1 AND wait_event IS DISTINCT FROM 'SyncRep'`;

/**
 * Closing a socket does not end a session that waits in Postgres. So a connection that broke keeps its place in the
 * pool until Postgres is seen to be rid of it.
 */
export class SessionLimit {
  private readonly lingering = new Set<string>();
  private pool: pg.Pool | undefined;

  /** No place is left for a request or a change. */
  get exhausted(): boolean {
    return this.lingering.size >= POOL_SIZE;
  }

  /** If the replica's session got stuck too, there would be no place for the next. */
  get overdrawn(): boolean {
    return this.lingering.size + (this.pool?.totalCount ?? 0) > POOL_SIZE;
  }

  govern(pool: pg.Pool): void {
    this.pool = pool;
  }

  watch(session: Session): void {
    session.once('error', () => {
      if (session.mark !== undefined) this.lingering.add(session.mark);
      this.resize();
    });
  }

  /** Asks Postgres to end the sessions of broken connections, and frees the places of those that are gone. */
  async sweep(sql: Sql): Promise<void> {
    if (this.lingering.size === 0) return;
    const marks = [...this.lingering];
    const ended = await sql.query<unknown[]>(END, [marks]).catch((error: unknown) => {
      // The role may not be allowed to. They then keep their places until they end by themselves.
      if (error instanceof pg.DatabaseError) return [];
      throw error;
    });
    if (ended.length > 0) await sleep(50);
    const left = (await sql.query<{ mark: string }[]>(LEFT, [marks])).map(({ mark }) => mark);
    for (const mark of marks) if (!left.includes(mark)) this.lingering.delete(mark);
    this.resize();
    // The pool looks at its queue only when a client comes back.
    if (this.pool?.waitingCount)
      void this.pool.connect().then(
        (client) => client.release(),
        () => undefined,
      );
  }

  private resize(): void {
    if (this.pool) this.pool.options.max = Math.max(POOL_SIZE - this.lingering.size, 0);
  }
}
