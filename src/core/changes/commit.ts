import type { DataSource } from 'typeorm';
import { latestPosition, publish } from '../../platform/cluster/change-log.js';
import type { KeyClock } from '../../platform/cluster/key-clock.js';
import { LOCKS } from '../../platform/database/sql.js';
import type { Keysets } from '../../platform/sealing/keysets.js';
import { AuditEntry } from '../audit/audit-entry.entity.js';
import { appendToChain } from '../audit/chain.js';
import { Change, type Actor } from './change.js';
import { advanceRevisions } from './revisions.js';

// Postgres ends the transaction of a node that froze while it held the lock, before those waiting for it give up.
const TAKE_LOCK = `SET TRANSACTION ISOLATION LEVEL READ COMMITTED;
  SET LOCAL idle_in_transaction_session_timeout = '3s'; SET LOCAL statement_timeout = '5500ms';
  SELECT pg_advisory_xact_lock(${LOCKS.change})`;

export interface Store {
  dataSource: DataSource;
  keysets: Keysets;
  clock: KeyClock;
}

/**
 * Commits a change with its audit entries and changed items. Changes run one at a time across all nodes: the audit chain
 * needs an order anyway, and so no change has to reckon with another.
 */
export function commit<T>(
  { dataSource, keysets, clock }: Store,
  actor: Actor,
  work: (change: Change) => Promise<T>,
  /** Called just before the commit, which can take effect although it fails here */
  committing?: (entries: AuditEntry[]) => void,
): Promise<{ result: T; seq: number; entries: AuditEntry[]; unpublishes: boolean }> {
  return dataSource.transaction(async (db) => {
    await db.query(TAKE_LOCK);
    const change = new Change(db, await clock.read(db), await keysets.sealer(db), actor);
    await actor.stillAllowed?.(change);
    const result = await work(change);
    await advanceRevisions(change);
    await change.refuseIfMisread();
    const entries = await appendToChain(db, change.sealer.current, change.events);
    // A call that found its work already done still waits for the change that did it.
    const seq =
      change.changedItems.length > 0
        ? await publish(db, change.changedItems)
        : (await latestPosition(db)).seq;
    committing?.(entries);
    return { result, seq, entries, unpublishes: change.unpublishes };
  });
}
