import { HoldersBehind, KeyloftError } from '../../../platform/errors/keyloft-error.js';
import type { Change } from '../../changes/change.js';
import { namesOf } from '../../keyrings/assessment/holdings.js';
import { MAX_HOLDERS } from '../../keyrings/holder.entity.js';
import { holdingsOf } from '../../keyrings/key-queries.js';
import type { KeyRulesByKind } from '../../keyrings/key-rules.js';
import { tooManyHolders } from '../holder-rows.js';
import type { Turn } from './round.js';

function refuse(turn: Turn, refusal: KeyloftError): void {
  Object.assign(turn, { refusal, after: undefined, delivery: undefined });
}

/** The checks that need more than one holder's own row. They run under the change lock. */
export async function admitNewcomers(change: Change, turns: Turn[], rules: KeyRulesByKind): Promise<void> {
  const names = [...new Set(turns.map(({ speaker }) => speaker.caller))];
  const callers = await change.db.query<{ name: string }[]>('SELECT name FROM callers WHERE name = ANY($1)', [
    names,
  ]);
  const known = new Set(callers.map(({ name }) => name));
  const holdings = new Map<number, Awaited<ReturnType<typeof holdingsOf>>['holders']>();
  for (const turn of turns) {
    const { owner, before, after } = turn;
    if (!known.has(turn.speaker.caller))
      refuse(turn, new KeyloftError('unauthorized', 'The API key is not known.'));
    else if (owner && after && (!before || (after.signs && !before.signs))) {
      const holders = holdings.get(owner.row.id) ?? (await holdingsOf(change.db, owner.row)).holders;
      holdings.set(owner.row.id, holders);
      const primary = owner.keys.find(({ state }) => state === 'primary')?.version ?? 0;
      // They got by on the old key's second signature, which a holder would not add.
      const relying =
        after.signs && rules.of(owner.row).coSigning
          ? holders.filter(
              ({ name, verifies, has }) =>
                name !== after.name && verifies && has.length > 0 && !has.includes(primary),
            )
          : [];
      if (!before && holders.length >= MAX_HOLDERS) refuse(turn, tooManyHolders(owner.row));
      else if (relying.length > 0) {
        const detail = `No holder can start to sign with key ${primary} while these lack it: ${namesOf(relying)}.`;
        refuse(
          turn,
          new HoldersBehind(
            detail,
            relying.map(({ name }) => name),
          ),
        );
      } else if (!before) {
        holders.push(after);
        change.needs('holders');
      }
    }
  }
}
