import { KeyloftError, type AnswerOf, type Kind, type OwnerClient, type Schemas } from '../client/index.js';
import { formatValue, type Values } from './fields.js';
import { InputError } from './input-error.js';

const REFUSALS: Record<Schemas['VerifyCode'], string> = {
  malformed: 'The token is missing, or not of this format.',
  bad_signature: 'No key matches this token and these fields.',
  key_disabled: 'The token was signed with a key that is now disabled.',
  expired: 'The token is too old.',
  not_yet_valid: 'The token is from the future.',
  revoked: "The token's instance is revoked.",
  permission_required: 'The token lacks the permission for this.',
  site_mismatch: 'The token is for another site, portal or application.',
  unknown_instance: "Keyloft knows no such instance for the token's site.",
  unknown_endpoint: 'The application has no such endpoint.',
  missing_parameter: 'A hashed parameter has no value.',
  ambiguous_fields: 'The fields could be read in more than one way.',
};

export function verdictText(verdict: AnswerOf<`${Kind}.verify`>): string {
  if (!verdict.valid) return `Invalid (${verdict.code}). ${REFUSALS[verdict.code]}`;
  return verdict.keyVersion === null ? 'Valid.' : `Valid, under key ${verdict.keyVersion}.`;
}

/** What verify takes for something pasted. No format's token holds a question mark, and every signed URL does. */
export function tokenOrUrl(text: string): { token: string } | { url: string } {
  return text.includes('?') ? { url: text.trim() } : { token: text };
}

/** Signs, for a component's own site unless another is given. */
export async function signWithDefaults(
  owner: OwnerClient,
  values: Values,
): Promise<AnswerOf<`${Kind}.sign`>> {
  if (owner.kind !== 'components' || values.siteDomain !== undefined) return owner.sign(values);
  const { siteDomain } = await (owner as OwnerClient<'components'>).get().catch((error: unknown) => {
    if (!(error instanceof KeyloftError) || error.code !== 'forbidden') throw error;
    throw new InputError("Give the site domain: this API key may not look up the component's own.");
  });
  return owner.sign({ ...values, siteDomain });
}

const NOT_SIGNED = ['valid', 'keyVersion', 'warnings', 'causes', 'summary', 'hashed', 'code', 'claims'];

/** What a valid token says, by name. */
export function claimsOf(verdict: Values): [string, string][] {
  const own = Object.entries(verdict).filter(([name]) => !NOT_SIGNED.includes(name));
  return [...own, ...Object.entries(verdict.claims ?? {})].map(([name, value]) => [name, formatValue(value)]);
}
