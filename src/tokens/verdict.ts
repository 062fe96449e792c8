import type { Warning } from '../http/schemas.js';
import type { LiveKey } from '../keyrings/keyring.js';

export const VERIFY_CODES = [
  'malformed',
  'bad_signature',
  'key_disabled',
  'expired',
  'not_yet_valid',
  'revoked',
  'permission_required',
  'site_mismatch',
  'unknown_instance',
  'unknown_endpoint',
  'missing_parameter',
  'ambiguous_fields',
] as const;

export type VerifyCode = (typeof VERIFY_CODES)[number];

/** A token that does not pass. The key that it matched is counted in usage, but stays out of the answer. */
export class Refusal {
  readonly valid = false;
  declare warnings?: Warning[];
  readonly #keyVersion: number | null;

  constructor(
    readonly code: VerifyCode,
    key?: LiveKey,
  ) {
    this.#keyVersion = key?.version ?? null;
  }

  get keyVersion(): number | null {
    return this.#keyVersion;
  }
}

export interface Accepted {
  valid: true;
  /** Null for an owner without keys */
  keyVersion: number | null;
}

export type Verdict<A extends Accepted = Accepted> = A | Refusal;

/** The key that a token matched, if it still verifies at `now`. */
export function admit(key: LiveKey | undefined, now: number): LiveKey | Refusal {
  if (!key) return new Refusal('bad_signature');
  return now < key.until ? key : new Refusal('key_disabled', key);
}
