import type { Suspects } from '../../core/tokens/explain/mistakes.js';
import { signingKeyOf, type Call, type Scheme } from '../../core/tokens/scheme.js';
import { limitsOn } from '../../core/tokens/sign-limits.js';
import { portalDay, signPortalToken } from '../../formats/portal-token.js';
import { ambiguityOf, ambiguityOnDay, readingsElsewhere } from '../../formats/verifiers/portal-ambiguity.js';
import { claimOf, unhashable } from '../../formats/verifiers/portal-claim.js';
import { resolvePortalUrl } from '../../formats/verifiers/portal-url.js';
import { daysToTry, NO_SECRET, portalVerdict } from '../../formats/verifiers/portal.js';
import { Refusal, type Verdict, type Warning } from '../../formats/verifiers/verdict.js';
import { invalid, KeyloftError } from '../../platform/errors/keyloft-error.js';
import { PORTALS } from './portal-kind.js';
import { demandPortalLimits } from './portal-limits.js';
import { portalSuspects } from './portal-mistakes.js';
import { SignedPortal, SignPortal, ValidPortal, VerifyPortal } from './portal-schemas.js';
import { PORTAL_FORWARD_AUTH, portalLinks } from './portal-urls.js';
import type { PortalSettings } from './portals.dto.js';

type PortalCall = Call<PortalSettings>;

/** With fewer digits, `expires` would make another day's number with the end of the user. */
const FIRST_DAY = 10_000;

const PATH_IGNORED = {
  code: 'path_ignored',
  detail: 'A token with a uri is for that service alone, so the url leads there.',
};

export class PortalScheme implements Scheme<PortalSettings, SignPortal, VerifyPortal, ValidPortal> {
  readonly kind = PORTALS.name;
  readonly forwardAuth = PORTAL_FORWARD_AUTH;
  readonly signActions = ['sign'] as const;
  readonly schemas = { sign: SignPortal, signed: SignedPortal, verify: VerifyPortal, valid: ValidPortal };

  sign(call: PortalCall, input: SignPortal): SignedPortal {
    const { owner, now } = call;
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
    const limits = limitsOn(call);
    if (limits) demandPortalLimits(call, limits, claim, expires, today);
    const ambiguity = ambiguityOf(claim, settings, today) ?? ambiguityOnDay(claim, settings, expires, today);
    if (ambiguity) throw new KeyloftError('ambiguous_fields', ambiguity);

    const key = settings.public ? undefined : signingKeyOf(call);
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

  verify(call: PortalCall, input: VerifyPortal): Verdict<ValidPortal> {
    return portalVerdict(call.owner, input, call);
  }
}
