import { isJsonObject, type JsonObject } from './json.js';
import { matches } from './limits.js';

/** For each claim, the patterns of which one must match. A name that starts with `/` is a JSON pointer. */
export type ClaimPatterns = Record<string, string[]>;

/** Whoever a provider vouches for with these claims may log in as the caller. */
export interface Identity {
  provider: string;
  claims: ClaimPatterns;
}

const PATTERN = /^(\*?[^*\p{Cc}\p{Cs}]{1,512}|[^*\p{Cc}\p{Cs}]{1,512}\*)$/u;
const MAX_CLAIMS = 16;
const MAX_PATTERNS = 100;

/** What is wrong with patterns from outside, in words that follow the field's name. */
export function patternsFault(claims: unknown): string | undefined {
  if (!isJsonObject(claims)) return 'must map the names of claims to lists of patterns';
  const entries = Object.entries(claims);
  if (entries.length > MAX_CLAIMS) return `must name at most ${MAX_CLAIMS} claims`;
  for (const [name, patterns] of entries) {
    if (!/^[^\p{Cc}\p{Cs}]{1,200}$/u.test(name)) return 'must have names of 1 to 200 characters';
    if (!Array.isArray(patterns) || patterns.length === 0 || patterns.length > MAX_PATTERNS)
      return `must give each claim a list of 1 to ${MAX_PATTERNS} patterns`;
    if (!patterns.every((pattern) => typeof pattern === 'string' && PATTERN.test(pattern)))
      return 'must have patterns that are text, exact or with one "*" at an end. A bare "*" would let anyone in';
  }
  // Every token of the provider has these two.
  return entries.some(([name]) => !/^\/?(iss|aud)(\/|$)/.test(name))
    ? undefined
    : 'must name a claim other than iss and aud';
}

function claimAt(claims: JsonObject, name: string): unknown {
  const path = name.startsWith('/')
    ? name
        .slice(1)
        .split('/')
        .map((part) => part.replaceAll('~1', '/').replaceAll('~0', '~'))
    : [name];
  return path.reduce<unknown>(
    (value, part) =>
      typeof value === 'object' && value !== null && Object.hasOwn(value, part)
        ? (value as JsonObject)[part]
        : undefined,
    claims,
  );
}

/** Some providers send the text "true". */
export const verifiedEmail = ({ email, email_verified: verified }: JsonObject): string | undefined =>
  typeof email === 'string' && (verified === true || verified === 'true') ? email : undefined;

export interface Mismatch {
  code: 'claim_missing' | 'claim_mismatch' | 'email_unverified';
  name: string;
  value: unknown;
}

/** A number beyond 2^53 has lost digits, and could pass for its neighbour. */
const textOf = (value: unknown): string[] =>
  typeof value === 'string' || typeof value === 'boolean' || Number.isSafeInteger(value)
    ? [String(value)]
    : [];

/** The first claim that does not match, if there is one. Of a list, one item must. */
export function mismatchOf(patterns: ClaimPatterns, claims: JsonObject): Mismatch | undefined {
  for (const [name, allowed] of Object.entries(patterns)) {
    const value = claimAt(claims, name);
    if (value === undefined) return { code: 'claim_missing', name, value };
    if (
      ![value]
        .flat()
        .flatMap(textOf)
        .some((text) => matches(allowed, text))
    )
      return { code: 'claim_mismatch', name, value };
    if (/^\/?email(\/|$)/.test(name) && verifiedEmail(claims) === undefined)
      return { code: 'email_unverified', name, value };
  }
  return undefined;
}
