import type { Schemas } from '../client/index.js';
import { changesText } from './audit-changes.js';
import { WORDINGS } from './audit-wordings.js';
import { formatValue } from './fields.js';
import { actorText } from './logins.js';

type Entry = Schemas['AuditEntry'];

const ACTORS = new Map([
  ['(schedule)', 'Keyloft'],
  ['(operator)', 'The operator'],
]);

function deed(entry: Entry): string {
  const { action, target } = entry;
  const details = entry.details;
  const others = Object.entries(details).filter(([name]) => name !== 'changed');
  // A newer node may record an action that this one does not know.
  const text =
    WORDINGS[action]?.did?.(target, details) ??
    `did ${action} on ${target}${others.length > 0 ? ` (${formatValue(Object.fromEntries(others))})` : ''}`;
  const changes = changesText(entry);
  return changes ? `${text}: ${changes}` : text;
}

function attempt({ action, target, outcome, details }: Entry): string {
  const { skippedBefore: skipped } = details;
  const tried = WORDINGS[action]?.tried?.(target) ?? `do ${action} on ${target}`;
  const unrecorded =
    typeof skipped === 'number'
      ? `, after ${skipped.toLocaleString('en')} ${skipped === 1 ? 'refusal that is' : 'refusals that are'} not listed`
      : '';
  return `tried to ${tried}, and was refused as ${outcome}${unrecorded}`;
}

/**
 * Who did what, from where.
 *
 * @example
 * auditSentence(entry); // "ops at 10.0.0.7 promoted key 2 of portals/shop in place of key 1."
 */
export function auditSentence(entry: Entry): string {
  const { caller, peer, outcome } = entry;
  const who = (ACTORS.get(caller) ?? actorText(entry)) + (peer ? ` at ${peer}` : '');
  return `${who} ${outcome === 'done' ? deed(entry) : attempt(entry)}.`;
}
