import type { KeyRow } from '../key.entity.js';
import type { Facts, Holder } from './facts.js';

// What the records of holders say about who needs which key. A record may lag behind the holder, and never runs ahead.

/** A signer may have moved to any key that has been the primary since its last word. */
export function signsWith(holder: Holder, key: KeyRow): boolean {
  if (holder.signsWith === key.version) return true;
  if (!holder.signs) return false;
  if (holder.synced) return (key.primaryAtRevision ?? -1) >= (holder.revision ?? 0);
  // A key that was enabled again looks the same, but is in no verifier's record.
  const mayHave = !holder.verifies || holder.has.includes(key.version);
  return mayHave && key.state === 'retiring' && +key.stateSince > (holder.confirmedAt ?? Infinity);
}

/** Of the keys that Keyloft signs with, those that a holder has: the primary first, and then the newest. */
export function signingKeysAt({ has }: Holder, { keys, rules, time }: Facts): KeyRow[] {
  const coSigns = ({ state, retireAt }: KeyRow): boolean =>
    !!rules.coSigning && state === 'retiring' && (!retireAt || +retireAt >= time.now);
  const signing = [...keys.filter(({ state }) => state === 'primary'), ...keys.filter(coSigns).reverse()];
  return signing.filter(({ version }) => has.includes(version));
}

/** The verifiers that would refuse tokens if this key were the primary. */
export function holdersLacking(key: KeyRow, facts: Facts): Holder[] {
  // Where the old key signs too, a verifier needs only one of the two, unless someone else signs with one alone.
  const oldWillDo = facts.rules.coSigning && !facts.holders.some(({ signs }) => signs);
  return facts.holders.filter(
    (holder) =>
      holder.verifies &&
      !holder.has.includes(key.version) &&
      !(oldWillDo && signingKeysAt(holder, facts).length > 0),
  );
}

/** Those that sign with this key, or that have no other which still signs. */
export function holdersNeeding(key: KeyRow, facts: Facts): Holder[] {
  const isOnly = ([first, second]: KeyRow[]): boolean => first?.version === key.version && !second;
  return facts.holders.filter(
    (holder) => signsWith(holder, key) || (holder.verifies && isOnly(signingKeysAt(holder, facts))),
  );
}

/** Graces end without anyone's asking, so a verifier that lacks the primary keeps the newest of its keys from ending. */
export function graceMayRun(key: KeyRow, facts: Facts): boolean {
  return !facts.holders.some(
    (holder) =>
      signsWith(holder, key) || (holder.verifies && signingKeysAt(holder, facts)[0]?.version === key.version),
  );
}

/** Whether it lacks a key that it should have, keeps one that it should not, or signs with another than the primary. */
export function isBehind(holder: Holder, { keys }: Pick<Facts, 'keys'>): boolean {
  const stateOf = (version: number): string =>
    keys.find((key) => key.version === version)?.state ?? 'destroyed';
  const due = keys.filter(({ state }) => state === 'primary' || (state === 'staged' && holder.verifies));
  return (
    due.some(({ version }) => !holder.has.includes(version)) ||
    holder.has.some((version) => ['disabled', 'destroyed'].includes(stateOf(version))) ||
    (holder.signsWith !== null && stateOf(holder.signsWith) !== 'primary')
  );
}

export function namesOf(holders: readonly { name: string }[]): string {
  const more = holders.length > 5 ? ` and ${holders.length - 5} more` : '';
  return (
    holders
      .slice(0, 5)
      .map(({ name }) => name)
      .join(', ') + more
  );
}
