import type { JwtRefusal } from '../../formats/jwt.js';
import type { VerifyCode } from '../../formats/verifiers/verdict.js';

export const ISSUER_REFUSALS = {
  wrong_algorithm: "The token's algorithm is not the issuer's.",
  wrong_issuer: 'The token is from another issuer.',
  wrong_audience: 'The token is for another audience, or you did not say which one you expect.',
  wrong_type: 'The token is of another type.',
} satisfies Record<Exclude<JwtRefusal, VerifyCode>, string>;

export const ISSUER_CAUSES = [
  'other_algorithm',
  'other_issuer',
  'other_audience',
  'other_type',
  'time_in_milliseconds',
  'clock_ahead',
  'lifetime_too_long',
  'unknown_kid',
  'der_signature',
] as const;

export type IssuerCause = (typeof ISSUER_CAUSES)[number];
