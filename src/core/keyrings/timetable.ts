import { CLOCK_SKEW_MS } from '../../formats/token-limits.js';
import type { KeyTime } from '../../platform/cluster/clock-gap.js';
import type { KeyRules } from './key-rules.js';
import { settled, verifies } from './key-states.js';
import type { KeyView } from './key-view.dto.js';
import type { KeyRow } from './key.entity.js';

// Verifiers of a published key never ask Keyloft, so usage says nothing about them. Time takes its place.
// For any other key, each function here changes nothing.

interface Setting {
  rules: KeyRules;
  time: KeyTime;
}

export const isPublished = ({ publishSeconds }: KeyRow): boolean => publishSeconds !== null;

type Publication = Pick<KeyRow, 'version' | 'createdAt' | 'republishedAt' | 'publishSeconds' | 'missedMs'>;

const publishedAt = (key: Publication): Date => key.republishedAt ?? key.createdAt;

/** The key as it enters the key set. */
export function published(key: KeyRow, { rules: { timetable }, time }: Setting): KeyRow {
  return timetable ? { ...key, publishSeconds: timetable.publishSeconds, missedMs: time.missedMs } : key;
}

export function republished(key: KeyRow, setting: Setting): KeyRow {
  return setting.rules.timetable
    ? { ...published(key, setting), republishedAt: new Date(setting.time.now) }
    : key;
}

/** The key's wait runs only while Keyloft is up, and every node that serves key sets has every change. */
export function signsFrom(key: Publication, { rules: { timetable }, time }: Setting): number {
  if (!timetable) return 0;
  // The first key is in every key set that anyone has.
  if (key.version === 1 && !key.republishedAt) return key.createdAt.getTime();
  // Lowering the wait hurries no key that is already published. Even a wait of 0 does not ignore a node that lacks the key.
  const wait = Math.max(timetable.publishSeconds, key.publishSeconds ?? 0, time.stalled ? 1 : 0);
  return publishedAt(key).getTime() + wait * 1000 + Math.max(0, time.missedMs - (key.missedMs ?? 0));
}

/** The key, needed for as long as a token lives that it signs at `lastSigning`, with a margin for a node that lags. */
export function signingUntil(key: KeyRow, { timetable }: KeyRules, lastSigning: number): KeyRow {
  if (!timetable) return key;
  const lifetime = timetable.lifetimeSeconds * 1000;
  const end = lastSigning + lifetime + Math.min(lifetime, CLOCK_SKEW_MS);
  return { ...key, neededUntil: new Date(Math.max(end, key.neededUntil?.getTime() ?? 0)) };
}

/** A retiring key stays until its last token has expired, or until `end` if that is later. */
export function outlastingItsTokens(key: KeyRow, end: number = key.retireAt?.getTime() ?? 0): KeyRow {
  return isPublished(key)
    ? { ...key, retireAt: new Date(Math.max(end, key.neededUntil?.getTime() ?? 0)) }
    : key;
}

/** A key that is enabled again stays long enough to be promoted, and then ends like any old key. */
export function ending(key: KeyRow, { rules: { timetable }, time }: Setting): KeyRow {
  if (!timetable || key.state !== 'retiring' || key.retireAt || key.graceSeconds !== null) return key;
  const seconds = timetable.publishSeconds + timetable.lifetimeSeconds;
  return outlastingItsTokens(key, time.now + seconds * 1000 + CLOCK_SKEW_MS);
}

export function timetableOf(key: KeyRow, setting: Setting, tokensEnd: number): KeyView['timetable'] {
  if (!setting.rules.timetable) return undefined;
  const inKeySet = verifies(settled(key, setting.time));
  const from = key.state === 'primary' ? key.stateSince : new Date(signsFrom(key, setting));
  return {
    publishedSince: inKeySet ? publishedAt(key).toISOString() : null,
    signsFrom: inKeySet ? from.toISOString() : null,
    scheduled: key.promotion !== null,
    canGoAt: key.state === 'primary' || tokensEnd === 0 ? null : new Date(tokensEnd).toISOString(),
  };
}
