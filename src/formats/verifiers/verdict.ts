import type { Warning } from '../../platform/http/schemas.js';
import type { LiveKey } from '../../core/keyrings/keyring.js';

/** The refusals that any format can give, with their meanings. A kind adds its own. */
export const SHARED_REFUSALS = {
  malformed: 'The token is missing, repeated or not of this format, or a field beside it cannot be read.',
  bad_signature: 'The token matches no key.',
  key_disabled: 'The token matches a disabled key.',
  expired: 'The token is too old.',
  not_yet_valid: "The token is from the future. Check the signer's clock.",
  permission_required:
    'The token does not give that permission: settings need an edit token, and a public portal has no users.',
  site_mismatch: 'The token or URL is for another domain, portal, application or environment.',
} as const;

export type VerifyCode = keyof typeof SHARED_REFUSALS;

/** A token that does not pass. The key that it matched is counted in usage, but stays out of the answer. */
export class Refusal<Own extends string = never> {
  readonly valid = false;
  readonly code: string;
  declare warnings?: Warning[];
  readonly #keyVersion: number | null;

  constructor(code: VerifyCode | NoInfer<Own>, key?: LiveKey) {
    this.code = code;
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

/** The key that a token matched, if it still verifies at the call's `keyTime`. */
export function admit(key: LiveKey | undefined, keyTime: number): LiveKey | Refusal {
  if (!key) return new Refusal('bad_signature');
  return keyTime < key.until ? key : new Refusal('key_disabled', key);
}
