import { allItems, KeyloftError, type OwnerClient, type Schemas } from '../client/index.js';
import type { OwnerName } from './arguments.js';

type Holder = Schemas['Holder'];

/** For advice only, which must not fail a command: a node before 0.3.0 has no such route. */
export const holdersOf = (owner: OwnerClient): Promise<Holder[]> =>
  allItems((page) => owner.listHolders(page)).catch((error: unknown) => {
    if (error instanceof KeyloftError) return [];
    throw error;
  });

export const someNames = (names: readonly string[]): string =>
  names.slice(0, 5).join(', ') + (names.length > 5 ? ` and ${names.length - 5} more` : '');

const namesOf = (holders: readonly Holder[]): string => someNames(holders.map(({ name }) => name));

/** How a change to the keys reaches those who have a copy. */
export function deliveryAdvice({ label, view }: OwnerName, holders: readonly Holder[]): string[] {
  const synced = holders.filter((holder) => holder.synced);
  const behind = holders.filter((holder) => !holder.synced && holder.behind);
  const notes = view.afterKeyChange && synced.length === 0 ? [view.afterKeyChange] : [];
  if (synced.length > 0)
    notes.push(`${namesOf(synced)} will get this by sync. "keyloft holder list ${label}" shows when.`);
  if (behind.length > 0) {
    const name = behind.length === 1 ? namesOf(behind) : 'HOLDER';
    notes.push(
      `Bring ${namesOf(behind)} up to date, and then run: keyloft holder confirm ${label} ${name} --has VERSIONS`,
    );
  }
  return notes;
}

export function laggardAdvice({ label }: OwnerName, holders: readonly Holder[]): string[] {
  const behind = holders.filter((holder) => holder.behind || holder.ahead || holder.error !== null);
  if (behind.length === 0) return [];
  return [`Holders that are not level: ${namesOf(behind)}. See "keyloft holder list ${label}".`];
}
