import { parseHexDigest, sameDigest } from './encodings.js';
import { Secret, type SecretInput } from './secret.js';

/** What an OXOMI token covers beside its day. A missing value is left out. */
export interface PortalFields {
  portal: string;
  filterLang?: string;
  filterCountry?: string;
  user?: string;
  /** Comma-separated, in the order given */
  roles?: string;
  /** Ties the token to one service, such as `/service/json/portal/news` */
  uri?: string;
}

/** The UTC day number of a Unix time in milliseconds. */
export function portalDay(time: number): number {
  return Math.floor(time / 86_400_000);
}

/** The text that follows the secret in the inner digest. */
export function portalMessage(fields: PortalFields, day: number): string {
  const { portal, filterLang = '', filterCountry = '', user = '', roles = '', uri = '' } = fields;
  return `${portal}${filterLang}${filterCountry}${user}${day}${roles}${uri}`;
}

/**
 * Makes an OXOMI portal token. A public portal's secret is the empty string.
 *
 * @example
 * signPortalToken(secret, { portal: '12345', user: 'test' }, portalDay(Date.now()));
 */
export function signPortalToken(secret: SecretInput, fields: PortalFields, day: number): string {
  const key = Secret.from(secret);
  return key.hexDigest('md5', '', key.hexDigest('md5', '', portalMessage(fields, day)));
}

/** The days within the tolerance, likeliest first. */
export function daysAround(today: number, toleranceDays: number): number[] {
  const days = [today];
  for (let distance = 1; distance <= toleranceDays; distance++) days.push(today - distance, today + distance);
  return days;
}

/**
 * The day that a token was made for, if it is within the tolerance of `today`. Like OXOMI's own verifier, this
 * has no guard against fields that read in more than one way.
 *
 * @example
 * const valid = verifyPortalToken(secret, token, { portal, user }, portalDay(Date.now())) !== undefined;
 */
export function verifyPortalToken(
  secret: SecretInput,
  token: string,
  fields: PortalFields,
  today: number,
  toleranceDays = 1,
): number | undefined {
  const digest = parseHexDigest(token, 16);
  const key = Secret.from(secret);
  return (
    digest &&
    daysAround(today, toleranceDays).find((day) => sameDigest(digest, signPortalToken(key, fields, day)))
  );
}
