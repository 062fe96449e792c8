import type { Call } from '../../core/tokens/scheme.js';
import { allowing, limitsOn } from '../../core/tokens/sign-limits.js';
import type { SignIssuer } from './issuer-schemas.js';
import type { IssuerSettings } from './issuers.dto.js';
import { audienceOf } from './new-claims.js';

/** The input, with the default lifetime capped. It throws if no grant allows the whole call. */
export function withinLimits(call: Call<IssuerSettings>, input: SignIssuer): SignIssuer {
  const limits = limitsOn(call);
  if (!limits) return input;
  const { settings } = call.owner;
  const { subject, type = 'JWT', claims = {}, ttlSeconds } = input;
  const audience = audienceOf(settings, input.audience);
  // An empty list names no audience, and must not pass for one whose items all match.
  const values = {
    subject,
    audience: audience?.length ? audience : undefined,
    type,
    claims: Object.keys(claims),
    ttlSeconds,
  };
  const most = Math.max(...allowing(call, limits, values).map((where) => where.ttlSeconds ?? Infinity));
  const usual = Math.min(settings.ttlSeconds, settings.maxTtlSeconds);
  return ttlSeconds === undefined && most < usual ? { ...input, ttlSeconds: most } : input;
}
