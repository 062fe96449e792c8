import type { VerifyingKey } from '../../formats/verifiers/verdict.js';
import { MAX_KEYS, type KeyState } from './key-states.js';

export interface LiveKey extends VerifyingKey {
  readonly state: KeyState;
  /** Of a staged key: what its wait as a published key goes by */
  readonly staged?: [createdAt: number, publishSeconds: number | null, missedMs: number | null] | null;
}

const LIKELIEST_FIRST: KeyState[] = ['primary', 'retiring', 'staged', 'disabled'];

/** An owner's undestroyed keys, to sign and verify with. It never changes: a change makes a new one. */
export class Keyring {
  /** In the order in which to try them. Disabled keys are here so that their tokens can be told from forged ones. */
  readonly keys: readonly LiveKey[];
  readonly primary: LiveKey | undefined;

  constructor(
    keys: readonly LiveKey[],
    /** The versions that are left out, since they do not open */
    readonly damaged: readonly number[],
  ) {
    const rank = (key: LiveKey): number => LIKELIEST_FIRST.indexOf(key.state);
    // Answers to leaks may overfill a keyring, and must not make each refusal slower for ever.
    this.keys = keys
      .toSorted((a, b) => rank(a) - rank(b) || b.version - a.version)
      .filter(({ state }, index) => index < 2 * MAX_KEYS || state !== 'disabled');
    this.primary = keys.find(({ state }) => state === 'primary');
  }

  /** For a format that carries several signatures: the keys that have signed, and still verify. */
  retiring(keyTime: number): LiveKey[] {
    return this.keys
      .filter(({ state, until }) => state === 'retiring' && keyTime < until)
      .slice(0, MAX_KEYS - 1);
  }
}
