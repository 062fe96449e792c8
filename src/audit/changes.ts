import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { latestPosition, publish } from '../cluster/change-log.js';
import { Confirmations } from '../cluster/confirmations.js';
import { Replica } from '../cluster/replica.js';
import { Clock } from '../config/clock.js';
import { LOCKS } from '../database/sql.js';
import { KeyloftError } from '../errors/keyloft-error.js';
import { Keysets } from '../sealing/keysets.js';
import { appendToChain } from './chain.js';
import { Change, type Actor } from './change.js';

const MAX_QUEUE_MS = 15_000;

// Postgres ends the transaction of a node that froze while it held the lock, before those waiting for it give up.
const TAKE_LOCK = `SET LOCAL idle_in_transaction_session_timeout = '3s'; SET LOCAL statement_timeout = '5s';
  SELECT pg_advisory_xact_lock(${LOCKS.change})`;

export function cutOff(): KeyloftError {
  return new KeyloftError('unavailable', 'This node cannot reach its database. Nothing was changed.');
}

/**
 * The one way to change anything. Changes run one at a time across all nodes: the audit chain needs an order anyway,
 * and so no change has to reckon with another.
 */
@Injectable()
export class Changes {
  private queue: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly dataSource: DataSource,
    private readonly keysets: Keysets,
    private readonly replica: Replica,
    private readonly confirmations: Confirmations,
    private readonly clock: Clock,
  ) {}

  async run<T>(actor: Actor, work: (change: Change) => Promise<T>): Promise<T> {
    const queued = performance.now();
    // Waiting here rather than in Postgres leaves the pool free for reads.
    const turn = this.queue.then(() => {
      if (!this.replica.connected) throw cutOff();
      if (performance.now() - queued > MAX_QUEUE_MS)
        throw new KeyloftError('unavailable', 'Too many changes are waiting. Nothing was changed.');
      return this.commit(actor, work);
    });
    this.queue = turn.catch(() => undefined);
    const { result, seq } = await turn;
    if (actor.confirmed) actor.confirmed(await this.confirmations.waitFor(seq));
    return result;
  }

  /** For a process that does not serve yet, and so has no replica to ask. */
  commit<T>(actor: Actor, work: (change: Change) => Promise<T>): Promise<{ result: T; seq: number }> {
    return this.dataSource.transaction('READ COMMITTED', async (db) => {
      await db.query(TAKE_LOCK);
      const change = new Change(db, new Date(this.clock.now()), await this.keysets.sealer(db), actor);
      const result = await work(change);
      await appendToChain(db, change.sealer.current, change.events);
      // A call that found its work already done still waits for the change that did it.
      const seq =
        change.notices.length > 0 ? await publish(db, change.notices) : (await latestPosition(db)).seq;
      return { result, seq };
    });
  }
}
