import type { Suspects } from '../../core/tokens/explain/mistakes.js';
import type { Call, Scheme } from '../../core/tokens/scheme.js';
import { admit, Refusal, type Verdict, type VerifyCode } from '../../formats/verifiers/verdict.js';
import { parseHexDigest, sameDigest } from '../../formats/encodings.js';
import { daysAround, portalDay, signPortalToken } from '../../formats/portal-token.js';
import { Secret } from '../../formats/secret.js';
import { invalid, KeyloftError } from '../../platform/errors/keyloft-error.js';
import type { Warning } from '../../platform/http/schemas.js';
import { ambiguityOf, ambiguityOnDay, readingsElsewhere } from '../../formats/verifiers/portal-ambiguity.js';
import { claimOf, readingsOf, unhashable, type PortalClaim } from '../../formats/verifiers/portal-claim.js';
import type { PortalCode } from './portal-codes.js';
import { PORTALS } from './portal-kind.js';
import { portalSuspects } from './portal-mistakes.js';
import { SignedPortal, SignPortal, ValidPortal, VerifyPortal } from './portal-schemas.js';
import { PORTAL_FORWARD_AUTH, portalLinks, resolvePortalUrl } from './portal-urls.js';
import type { PortalSettings } from './portals.dto.js';

type PortalCall = Call<PortalSettings>;

const NO_SECRET = { secret: Secret.from('') };

/** With fewer digits, `expires` would make another day's number with the end of the user. */
const FIRST_DAY = 10_000;

const PATH_IGNORED = {
  code: 'path_ignored',
  detail: 'A token with a uri is for that service alone, so the url leads there.',
};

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

function daysToTry({ expires }: VerifyPortal, today: number, { toleranceDays }: PortalSettings): number[] {
  return expires === undefined ? daysAround(today, toleranceDays) : [Number(expires)];
}

function dayFault(day: number, today: number, toleranceDays: number): VerifyCode | undefined {
  if (Math.abs(day - today) <= toleranceDays) return undefined;
  return day < today ? 'expired' : 'not_yet_valid';
}

function verifyPublic(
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

export class PortalScheme implements Scheme<PortalSettings, SignPortal, VerifyPortal, ValidPortal> {
  readonly kind = PORTALS.name;
  readonly forwardAuth = PORTAL_FORWARD_AUTH;
  readonly signActions = ['sign'] as const;
  readonly schemas = { sign: SignPortal, signed: SignedPortal, verify: VerifyPortal, valid: ValidPortal };

  sign({ owner, now }: PortalCall, input: SignPortal): SignedPortal {
    const { settings } = owner;
    const today = portalDay(now);
    const expires = Number(input.expires ?? today);
    const claim = claimOf(settings, input);
    const fault = unhashable(claim);
    if (fault) throw invalid(fault);
    if (settings.public && (claim.user || claim.roles))
      throw invalid('user and roles must be left out: a public portal cannot vouch for them.');
    if (!settings.public && claim.user === '') throw invalid('user is required.');
    if (expires < FIRST_DAY || expires > today + settings.toleranceDays) {
      throw invalid(
        `expires must be a day number of five digits: the days since 1970-01-01 in UTC, not a duration. Today is ${today}, and the portal's toleranceDays allow no day after ${today + settings.toleranceDays}.`,
      );
    }
    const ambiguity = ambiguityOf(claim, settings, today) ?? ambiguityOnDay(claim, settings, expires, today);
    if (ambiguity) throw new KeyloftError('ambiguous_fields', ambiguity);

    const key = settings.public ? undefined : owner.signingKey;
    const token = signPortalToken((key ?? NO_SECRET).secret, claim, expires);
    const { params, url } = portalLinks(settings, claim, token, input.path);
    const signed = { token, keyVersion: key?.version ?? null, expires, params, url };
    const warnings = readingsElsewhere(claim, settings, expires, today).map((detail): Warning => ({
      code: 'ambiguous_fields',
      detail,
    }));
    if (claim.uri && input.path) warnings.push(PATH_IGNORED);
    return warnings.length > 0 ? { ...signed, warnings } : signed;
  }

  suspects(
    { owner: { settings }, now }: PortalCall,
    given: VerifyPortal,
    { code }: Refusal,
  ): Suspects | undefined {
    const input = resolvePortalUrl(settings, given);
    if (input instanceof Refusal) return undefined;
    const claim = claimOf(settings, input);
    if (unhashable(claim)) return undefined;
    const days = daysToTry(input, portalDay(now), settings);
    return portalSuspects(
      input.token ?? '',
      { claim, days, toleranceDays: settings.toleranceDays, now },
      code === 'expired' || code === 'not_yet_valid',
    );
  }

  verify({ owner, now, keyTime }: PortalCall, given: VerifyPortal): Verdict<ValidPortal> {
    const { settings } = owner;
    const input = resolvePortalUrl(settings, given);
    if (input instanceof Refusal) return input;
    const { token } = input;
    const today = portalDay(now);
    const claim = claimOf(settings, input);
    if (token === undefined || unhashable(claim)) return new Refusal('malformed');
    if (settings.public && (claim.user || claim.roles)) return new Refusal('permission_required');
    if (ambiguityOf(claim, settings, today)) return new Refusal<PortalCode>('ambiguous_fields');
    const days = daysToTry(input, today, settings);
    if (settings.public)
      return verifyPublic(token, claim, days, (day) => dayFault(day, today, settings.toleranceDays));

    const digest = parseHexDigest(token, 16);
    if (!digest) return new Refusal('malformed');
    const match = findMatch(owner.keyring.keys, digest, claim, days);
    if (!match) return new Refusal('bad_signature');
    const key = admit(match.key, keyTime);
    if (key instanceof Refusal) return key;
    const fault = dayFault(match.day, today, settings.toleranceDays);
    if (fault) return new Refusal(fault, key);
    if (ambiguityOnDay(claim, settings, match.day, today))
      return new Refusal<PortalCode>('ambiguous_fields', key);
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
}
