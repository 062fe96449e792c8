import type { Mismatch } from '../../formats/identities.js';
import { quote } from '../../platform/errors/keyloft-error.js';

export const LOGIN_CAUSES = [
  ...([
    'malformed',
    'wrong_issuer',
    'issuer_slash',
    'wrong_audience',
    'wrong_algorithm',
    'unknown_key',
    'bad_signature',
  ] as const),
  ...(['expired', 'not_yet_valid', 'no_expiry', 'provider_away', 'sign_in_failed'] as const),
  ...([
    'claim_missing',
    'claim_mismatch',
    'email_unverified',
    'unknown_caller',
    'no_identity',
    'caller_expired',
  ] as const),
];

/** Why a login fails. It goes to the log, the failures and explain, and never to whoever tried. */
export class LoginRefusal extends Error {
  /** Who tried, once their provider has vouched for that */
  subject: string | undefined;

  constructor(
    readonly code: (typeof LOGIN_CAUSES)[number],
    detail: string,
  ) {
    super(detail);
  }

  of(provider: { name: string }, sub: string): this {
    this.subject = `${provider.name}:${sub}`;
    return this;
  }
}

function shownItem(value: unknown): string {
  if (typeof value === 'object' && value !== null) return Array.isArray(value) ? '[…]' : '{…}';
  return quote(typeof value === 'string' ? value : value === undefined ? 'nothing' : JSON.stringify(value));
}

/** A claim's value, cut short in length and depth, and with nothing that a terminal would act on. */
export const shown = (value: unknown): string =>
  Array.isArray(value)
    ? `[${value.slice(0, 10).map(shownItem).join(', ')}${value.length > 10 ? ', …' : ''}]`
    : shownItem(value);

export function mismatchRefusal({ code, name, value }: Mismatch, whose: string): LoginRefusal {
  const groups = /groups|roles/.test(name)
    ? ' Some providers give it only for a further scope, or only in userinfo, which a token of a program lacks.'
    : '';
  const details = {
    claim_missing: `The token has no claim ${quote(name)}, which ${whose} asks for.${groups}`,
    claim_mismatch: `The claim ${quote(name)} is ${shown(value)}, which ${whose} does not allow.`,
    email_unverified: `The address ${shown(value)} matches ${whose}, but the provider has not verified it (email_verified).`,
  };
  return new LoginRefusal(code, details[code]);
}
