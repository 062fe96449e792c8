import { CLOCK_SKEW_MS } from '../../formats/token-limits.js';
import { surelyOverAt, type KeyTime } from '../../platform/cluster/clock-gap.js';
import { KeyloftError } from '../../platform/errors/keyloft-error.js';
import { Warning } from '../../platform/http/schemas.js';
import type { StoredPolicy } from '../owners/owner.entity.js';
import { KeyRow } from './key.entity.js';

// Verifiers of a published key never ask Keyloft, so usage says nothing about them. Time takes its place.

export interface Timetable {
  /** How long a key is published before it signs */
  publishSeconds: number;
  /** The longest that a token lives */
  lifetimeSeconds: number;
}

export const publishedAt = (key: KeyRow): Date => key.republishedAt ?? key.createdAt;

/** The key as it comes back into the key set now. */
export function republished(key: KeyRow, { publishSeconds }: Timetable, time: KeyTime): KeyRow {
  return { ...key, republishedAt: new Date(time.now), publishSeconds, missedMs: time.missedMs };
}

/** Its wait runs only while Keyloft is up, and every node that serves key sets has every change. */
export function signsFrom(key: KeyRow, { publishSeconds }: Timetable, time: KeyTime): Date {
  // The first key is in every key set that anyone has.
  if (key.version === 1 && !key.republishedAt) return key.createdAt;
  // Lowering the wait hurries no key that is already published. Even a wait of 0 does not ignore a node that lacks the key.
  const wait = Math.max(publishSeconds, key.publishSeconds ?? 0, time.stalled ? 1 : 0);
  return new Date(
    publishedAt(key).getTime() + wait * 1000 + Math.max(0, time.missedMs - (key.missedMs ?? 0)),
  );
}

/** The key, needed for as long as a token lives that it signs now, or a little later on a node that lags. */
export function signingUntil(key: KeyRow, { lifetimeSeconds }: Timetable, now: Date): KeyRow {
  const lifetime = lifetimeSeconds * 1000;
  const end = now.getTime() + lifetime + Math.min(lifetime, CLOCK_SKEW_MS);
  return { ...key, neededUntil: new Date(Math.max(end, key.neededUntil?.getTime() ?? 0)) };
}

/** A key that has just been superseded retires when its last token has expired, or later if its grace says so. */
export function outlastingItsTokens(superseded: KeyRow, timetable: Timetable, now: Date): KeyRow {
  const key = signingUntil(superseded, timetable, now);
  return {
    ...key,
    retireAt: new Date(Math.max(...[key.retireAt, key.neededUntil].map((end) => end?.getTime() ?? 0))),
  };
}

/** A key that is enabled again stays long enough to be promoted, and for any token that it signed before. */
export function enabledAgain(key: KeyRow, timetable: Timetable, time: KeyTime): KeyRow {
  const end = time.now + (timetable.publishSeconds + timetable.lifetimeSeconds) * 1000 + CLOCK_SKEW_MS;
  const retireAt = new Date(Math.max(end, key.neededUntil?.getTime() ?? 0));
  return { ...republished(key, timetable, time), retireAt };
}

export function refuseUnpublished(key: KeyRow, timetable: Timetable, time: KeyTime): void {
  const from = signsFrom(key, timetable, time);
  if (from.getTime() <= time.now) return;
  throw new KeyloftError(
    'not_published_yet',
    `Verifiers may not have key ${key.version} before ${from.toISOString()}, and would refuse its tokens. Use force to go ahead all the same.`,
  );
}

export function refuseIfNeeded({ version, stateSince, neededUntil }: KeyRow, time: KeyTime): void {
  if (!neededUntil || surelyOverAt(stateSince.getTime(), neededUntil.getTime(), time) <= time.now) return;
  throw new KeyloftError(
    'key_in_use',
    `Tokens that key ${version} signed may live until ${neededUntil.toISOString()}. Use force to go ahead all the same.`,
  );
}

export const CACHES_LAG: Warning = {
  code: 'caches_lag',
  detail:
    'Verifiers keep the key set for some minutes. Until they fetch it again they accept the old keys, and may refuse the new one. Clear their caches if you can.',
};

/** What a timetable makes of the steps of a policy that it overrules. */
export function policyWarnings(policy: StoredPolicy, timetable: Timetable): Warning[] {
  const { stageEverySeconds, promoteAfterSeconds, retireAfterIdleSeconds } = policy;
  const manual =
    'Each key that this policy stages waits for a person. With promoteAfterSeconds, Keyloft promotes it too.';
  const early = `No key is promoted before it has been published for ${timetable.publishSeconds} seconds.`;
  const idle =
    'retireAfterIdleSeconds has no effect: an old key is disabled when its last token has expired.';
  return [
    ...(stageEverySeconds !== null && promoteAfterSeconds === null
      ? [{ code: 'awaiting_promotion', detail: manual }]
      : []),
    ...((promoteAfterSeconds ?? Infinity) < timetable.publishSeconds
      ? [{ code: 'not_published_yet', detail: early }]
      : []),
    ...(retireAfterIdleSeconds === null ? [] : [{ code: 'idle_ignored', detail: idle }]),
  ];
}
