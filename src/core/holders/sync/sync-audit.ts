import type { JsonObject } from '../../../formats/json.js';
import type { Change } from '../../changes/change.js';
import type { Turn } from './round.js';

function eventsOf({ before, after }: Turn): [action: string, details: JsonObject][] {
  if (!after) return [];
  const events: ReturnType<typeof eventsOf> = [];
  const { verifies, signs, leaseSeconds, has, signsWith } = after;
  const role = ({ caller, verifies, signs, leaseSeconds } = after): string =>
    JSON.stringify([caller, verifies, signs, leaseSeconds]);
  if (!before || role(before) !== role(after))
    events.push(['holder.join', { verifies, signs, leaseSeconds }]);
  if (String(has) !== String(before?.has ?? '') || signsWith !== (before?.signsWith ?? null))
    events.push(['holder.confirm', { has, signsWith }]);
  const known = before?.caller === after.caller ? before.delivered : [];
  const versions = after.delivered.filter((version) => !known.includes(version)).sort((a, b) => a - b);
  if (versions.length > 0) events.push(['key.deliver', { versions }]);
  return events;
}

/** The holders of one owner, caller and address that did the same at once share an entry. */
export function recordWords(change: Change, turns: readonly Turn[]): void {
  const entries = new Map<string, { turn: Turn; action: string; details: JsonObject; holders: string[] }>();
  for (const turn of turns)
    for (const [action, details] of eventsOf(turn)) {
      const id = JSON.stringify([
        turn.word.owner,
        turn.actor.name,
        turn.actor.origin?.peer,
        turn.actor.origin?.subject,
        action,
        details,
      ]);
      const entry = entries.get(id) ?? { turn, action, details, holders: [] };
      entries.set(id, entry);
      entry.holders.push(turn.word.holder);
    }
  for (const { turn, action, details, holders } of entries.values())
    change.record(action, turn.word.owner, { ...details, holders }, { actor: turn.actor });
}
