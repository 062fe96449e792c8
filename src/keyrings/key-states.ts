import { KeyloftError } from '../errors/keyloft-error.js';

export const KEY_STATES = ['staged', 'primary', 'retiring', 'disabled', 'destroyed'] as const;
export type KeyState = (typeof KEY_STATES)[number];

export const MAX_KEYS = 32;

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

/** The key as it is at `now`: once `retireAt` has passed it is disabled, whether or not its row says so yet. */
export function settled<K extends KeyStatus>(key: K, now: Date): K {
  const due = key.state === 'retiring' && key.retireAt !== null && key.retireAt <= now;
  return due ? { ...key, state: 'disabled', stateSince: key.retireAt } : key;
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

export function verifies({ state }: KeyStatus): boolean {
  return state === 'staged' || state === 'primary' || state === 'retiring';
}
