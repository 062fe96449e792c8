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

type Time = Pick<KeyTime, 'now' | 'gap'>;

export const publishedAt = (key: KeyRow): Date => key.republishedAt ?? key.createdAt;

/** The first key is in every key set that anyone has. Lowering the wait hurries no key that is already published. */
export function publishWait(key: KeyRow, { publishSeconds }: Timetable): number {
  return key.version === 1 && !key.republishedAt ? 0 : Math.max(publishSeconds, key.publishSeconds ?? 0);
}

export function signsFrom(key: KeyRow, timetable: Timetable, time: Time): Date {
  const start = publishedAt(key).getTime();
  const wait = publishWait(key, timetable);
  return new Date(wait === 0 ? start : surelyOverAt(start, start + wait * 1000, time));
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

export function refuseUnpublished(key: KeyRow, timetable: Timetable, time: Time): void {
  const from = signsFrom(key, timetable, time);
  if (from.getTime() <= time.now) return;
  throw new KeyloftError(
    'not_published_yet',
    `Verifiers may not have key ${key.version} before ${from.toISOString()}, and would refuse its tokens. Use force to go ahead all the same.`,
  );
}

export function refuseIfNeeded({ version, stateSince, neededUntil }: KeyRow, time: Time): void {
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
