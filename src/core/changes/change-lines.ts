import { Log } from '../../platform/config/log.js';
import { AuditEntry } from '../audit/audit-entry.entity.js';

/** With these lines, whoever keeps the log holds the chain's head outside the database. */
export function logEntries(
  log: Log,
  entries: readonly AuditEntry[],
  requestId?: string,
  message = 'Audited.',
): void {
  for (const entry of entries) {
    const { seq, action, target, caller, outcome } = entry;
    const hash = entry.hash.toString('hex');
    log.info(message, {
      action,
      target,
      caller,
      subject: entry.details.subject as string | undefined,
      outcome,
      audit: seq,
      hash,
      requestId,
    });
  }
}
