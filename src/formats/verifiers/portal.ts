import { parseHexDigest, sameDigest } from '../encodings.js';
import { daysAround, portalDay, signPortalToken } from '../portal-token.js';
import { Secret } from '../secret.js';
import { ambiguityOf, ambiguityOnDay } from './portal-ambiguity.js';
import {
  claimOf,
  readingsOf,
  unhashable,
  type PortalClaim,
  type PortalInput,
  type PortalRules,
} from './portal-claim.js';
import { resolvePortalUrl } from './portal-url.js';
import {
  admit,
  Refusal,
  type Accepted,
  type Moment,
  type Owner,
  type Verdict,
  type VerifyCode,
} from './verdict.js';

interface ValidPortal extends Accepted {
  expires: number | null;
  authenticated: boolean;
  user: string | null;
  roles: string[];
}

export const NO_SECRET = { secret: Secret.from('') };

/** The key and day for which these fields give the digest. Days come first, since most tokens are today's. */
function findMatch<Key extends { secret: Secret }>(
  keys: readonly Key[],
  digest: Buffer,
  claim: PortalClaim,
  days: number[],
): { key: Key; day: number } | undefined {
  const readings = readingsOf(claim);
  for (const day of days) {
    for (const fields of readings) {
      for (const key of keys)
        if (sameDigest(digest, signPortalToken(key.secret, fields, day))) return { key, day };
    }
  }
  return undefined;
}

export function daysToTry({ expires }: PortalInput, today: number, { toleranceDays }: PortalRules): number[] {
  return expires === undefined ? daysAround(today, toleranceDays) : [Number(expires)];
}

function dayFault(day: number, today: number, toleranceDays: number): VerifyCode | undefined {
  if (Math.abs(day - today) <= toleranceDays) return undefined;
  return day < today ? 'expired' : 'not_yet_valid';
}

function publicVerdict(
  token: string,
  claim: PortalClaim,
  days: number[],
  faultOf: (day: number) => VerifyCode | undefined,
): Verdict<ValidPortal> {
  const anonymous = (expires: number | null): ValidPortal => ({
    valid: true,
    keyVersion: null,
    expires,
    authenticated: false,
    user: null,
    roles: [],
  });
  if (token.trim() === '') return anonymous(null);
  const digest = parseHexDigest(token, 16);
  if (!digest) return new Refusal('malformed');
  const match = findMatch([NO_SECRET], digest, claim, days);
  if (!match) return new Refusal('bad_signature');
  const fault = faultOf(match.day);
  return fault ? new Refusal(fault) : anonymous(match.day);
}

export function portalVerdict(
  { keys, settings }: Owner<PortalRules>,
  given: PortalInput,
  { now, keyTime }: Moment,
): Verdict<ValidPortal> {
  const input = resolvePortalUrl(settings, given);
  if (input instanceof Refusal) return input;
  const { token } = input;
  const today = portalDay(now);
  const claim = claimOf(settings, input);
  if (token === undefined || unhashable(claim)) return new Refusal('malformed');
  if (settings.public && (claim.user || claim.roles)) return new Refusal('permission_required');
  if (ambiguityOf(claim, settings, today)) return new Refusal<'ambiguous_fields'>('ambiguous_fields');
  const days = daysToTry(input, today, settings);
  if (settings.public)
    return publicVerdict(token, claim, days, (day) => dayFault(day, today, settings.toleranceDays));

  const digest = parseHexDigest(token, 16);
  if (!digest) return new Refusal('malformed');
  const match = findMatch(keys, digest, claim, days);
  if (!match) return new Refusal('bad_signature');
  const key = admit(match.key, keyTime);
  if (key instanceof Refusal) return key;
  const fault = dayFault(match.day, today, settings.toleranceDays);
  if (fault) return new Refusal(fault, key);
  if (ambiguityOnDay(claim, settings, match.day, today))
    return new Refusal<'ambiguous_fields'>('ambiguous_fields', key);
  // Split afresh: without strictRoles an item may hold a comma, and the token cannot tell.
  const roles = claim.roles === '' ? [] : claim.roles.split(',');
  return {
    valid: true,
    keyVersion: key.version,
    expires: match.day,
    authenticated: true,
    user: claim.user || null,
    roles,
  };
}
