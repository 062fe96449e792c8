import { MISDATED_MS, surelyOverAt, type KeyTime } from '../../platform/cluster/clock-gap.js';
import { KeyloftError } from '../../platform/errors/keyloft-error.js';
import type { KeyRow } from './key.entity.js';

export const KEY_STATES = ['staged', 'primary', 'retiring', 'disabled', 'destroyed'] as const;
export type KeyState = (typeof KEY_STATES)[number];

/** The states in which a key has a secret */
export const LIVE_STATES = KEY_STATES.filter((state) => state !== 'destroyed');

export const MAX_KEYS = 32;

export function tooManyKeys(): KeyloftError {
  return new KeyloftError(
    'too_many_keys',
    `A keyring holds at most ${MAX_KEYS} undestroyed keys. Disable and destroy an old one first.`,
  );
}

interface KeyStatus {
  version: number;
  state: KeyState;
  stateSince: Date;
  retireAt: Date | null;
}

// Each state change is a pure function from a key to its next self.

function move<K extends KeyStatus>(key: K, verb: string, from: KeyState[], state: KeyState, now: Date): K {
  if (from.includes(key.state)) return { ...key, state, stateSince: now, retireAt: null };
  throw new KeyloftError(
    'invalid_state',
    `Key ${key.version} is ${key.state}. Only a ${from.join(' or ')} key can be ${verb}.`,
  );
}

/** The key as it is now: once `retireAt` has surely passed it is disabled, whether or not its row says so yet. */
export function settled<K extends KeyStatus>(key: K, time: Pick<KeyTime, 'now' | 'gap'>): K {
  const { state, stateSince, retireAt } = key;
  if (state !== 'retiring' || !retireAt) return key;
  const over = surelyOverAt(stateSince.getTime(), retireAt.getTime(), time) <= time.now;
  return over ? { ...key, state: 'disabled', stateSince: retireAt } : key;
}

export function promoted<K extends KeyStatus>(key: K, now: Date): K {
  return move(key, 'promoted', ['staged', 'retiring'], 'primary', now);
}

export function superseded<K extends KeyStatus>(key: K, now: Date, graceSeconds: number | null): K {
  const retireAt = graceSeconds === null ? null : new Date(now.getTime() + graceSeconds * 1000);
  return { ...move(key, 'superseded', ['primary'], 'retiring', now), retireAt };
}

export function disabled<K extends KeyStatus>(key: K, now: Date): K {
  return move(key, 'disabled', ['staged', 'retiring'], 'disabled', now);
}

export function enabled<K extends KeyStatus>(key: K, now: Date): K {
  return move(key, 'enabled', ['disabled'], 'retiring', now);
}

export function destroyed<K extends KeyStatus>(key: K, now: Date): K {
  return move(key, 'destroyed', ['disabled'], 'destroyed', now);
}

/**
 * Moves times in the future back to the present, keeping their order and each grace. A key on its way out is moved only
 * from past the horizon: short of that, it may be the present that is wrong.
 */
export function redated(keys: readonly KeyRow[], { now, horizon, missedMs }: KeyTime): KeyRow[] {
  const since = (key: KeyRow): number => key.stateSince.getTime();
  const signs = ({ state }: KeyRow): boolean => state === 'primary' || state === 'staged';
  const misdated = keys.filter((key) => since(key) > (signs(key) ? now + MISDATED_MS : horizon));
  const error = misdated.reduce((most, key) => Math.max(most, since(key) - now), 0);
  const earlier = (time: Date): Date => (time.getTime() > now ? new Date(time.getTime() - error) : time);
  return keys.map((key) => {
    if (!misdated.includes(key)) return key;
    const { state, createdAt, stateSince, retireAt, neededUntil, republishedAt } = key;
    return {
      ...key,
      createdAt: earlier(createdAt),
      stateSince: earlier(stateSince),
      retireAt: retireAt && earlier(retireAt),
      republishedAt: republishedAt && earlier(republishedAt),
      missedMs: Math.min(key.missedMs ?? 0, missedMs),
      neededUntil: neededUntil && state === 'retiring' && retireAt ? earlier(neededUntil) : neededUntil,
    };
  });
}

export function verifies({ state }: KeyStatus): boolean {
  return state === 'staged' || state === 'primary' || state === 'retiring';
}
