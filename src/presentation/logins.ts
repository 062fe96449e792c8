import type { Schemas } from '../client/index.js';

/** A person's address, and the provider's name for whoever logged in. Empty for a lasting API key. */
export const subjectText = ({ subject, email }: { subject?: string; email?: string }): string =>
  [email, subject].filter(Boolean).join(', ');

/** A caller, with who had logged in as it. */
export function actorText(entry: { caller: string; subject?: string; email?: string }): string {
  const who = subjectText(entry);
  return who ? `${entry.caller} (${who})` : entry.caller;
}

/** As in `whoever staff vouches for with groups "shop" or "oncall"`. */
export function identityWords({ provider, claims }: Schemas['CallerIdentity']): string {
  const terms = Object.entries(claims).map(
    ([name, patterns]) => `${name} ${patterns.map((pattern) => JSON.stringify(pattern)).join(' or ')}`,
  );
  return `whoever ${provider} vouches for with ${terms.join(', and ')}`;
}

export const identitiesWords = (identities: unknown): string =>
  Array.isArray(identities) && identities.length > 0
    ? (identities as Schemas['CallerIdentity'][]).map(identityWords).join('; ')
    : 'none';

const CAUSES: Record<Schemas['LoginCause']['code'], string> = {
  malformed: 'The token is not a well-formed JWT.',
  wrong_issuer: "The token's issuer is none of the providers.",
  issuer_slash: "The token's issuer differs from the provider's by a trailing slash.",
  wrong_audience: 'The token was made for another audience.',
  wrong_algorithm: 'The token is not signed with a public-key algorithm that Keyloft takes.',
  unknown_key: 'The provider does not list the key that signed the token.',
  bad_signature: "The token's signature is wrong.",
  expired: 'The token has expired.',
  not_yet_valid: 'The token is not valid yet. A clock may be wrong.',
  no_expiry: 'The token has no expiry.',
  provider_away: 'Keyloft could not reach the provider.',
  sign_in_failed: "A person's sign-in was refused by the provider, came too late or failed a check.",
  claim_missing: 'The token lacks a claim that is asked for.',
  claim_mismatch: 'A claim has a value that is not allowed.',
  email_unverified: 'The provider has not verified the e-mail address.',
  unknown_caller: 'There is no such caller.',
  no_identity: 'The caller has no identity at that provider.',
  caller_expired: 'The caller has expired.',
};

/** Why a login was refused. Undefined for any other failure. */
export const loginCause = ({ operation, code }: Schemas['Failure']): string | undefined =>
  operation === 'login' ? (CAUSES as Record<string, string | undefined>)[code] : undefined;
