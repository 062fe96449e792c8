import { quote } from '../errors.js';
import { comingDays, holdsDay, ONE_YEAR, runsIntoDay, TEN_YEARS, textsAfterDays } from './day-numbers.js';
import type { PortalClaim, PortalRules } from './portal-claim.js';

// The format joins its fields with no separator, so one token can be read in more than one way. These guards keep
// to the readings that cannot be mistaken for another.
//
// Why they are enough: take two readings of one text. Under strictRoles the later one's day can only lie in the uri
// of the earlier one. So the later one's user holds a day and then a slash, and is refused.

const FILTER = /^[A-Za-z]{2}(\|[A-Za-z]{2})*$/;
const STARTS_WITH_LETTER = /^\p{L}/u;
const FORBIDDEN_IN_ROLE = /[/,]|\d{5}/;
const STARTS_ROLE_OR_URI = /^[\p{L}/]/u;
const STARTS_ROLE_NAME = /^[\p{L},]/u;

function userAmbiguity(user: string, settings: PortalRules, today: number): string | undefined {
  const coming = comingDays(settings, today);
  // What follows the day would be read as roles, and a comma or slash would put the real day beyond their guard.
  const [rest] = textsAfterDays(user, coming);
  if (rest !== undefined && (settings.strictUsers || /[,/]/.test(rest)))
    return 'user holds a day number, so the token could be read as that of a shorter user with other roles.';

  // An old token does not die with its day if its uri holds a later one.
  const beforeSlash = user.slice(0, user.lastIndexOf('/') + 1);
  const rests = textsAfterDays(beforeSlash, { first: today - TEN_YEARS, last: coming.first });
  if (rests.some((text) => !settings.strictRoles || STARTS_ROLE_OR_URI.test(text)))
    return 'user holds a past day number and then a "/", so an old token of a shorter user, with a uri, could pass for it.';
  return undefined;
}

/** Why these fields could also be read as others, whichever day the token is for. */
export function ambiguityOf(claim: PortalClaim, settings: PortalRules, today: number): string | undefined {
  for (const filter of ['filterLang', 'filterCountry'] as const) {
    if (claim[filter] === '') continue;
    if (!settings.filters)
      return `${filter} could be read as the start of the user. It needs the portal's setting filters.`;
    if (!FILTER.test(claim[filter])) return `${filter} must be two-letter codes, joined with "|".`;
  }
  for (const role of claim.roleList) {
    if (settings.strictRoles && (!STARTS_WITH_LETTER.test(role) || FORBIDDEN_IN_ROLE.test(role))) {
      return `Each of the roles must start with a letter, and hold no "/", comma or five digits in a row; ${quote(role)} does not (strictRoles).`;
    }
  }
  if (claim.uri !== '' && !claim.uri.startsWith('/'))
    return 'uri must start with "/", or it could be read as the end of a role.';
  return userAmbiguity(claim.user, settings, today);
}

/** Why a token for this day could also be read as another's. */
export function ambiguityOnDay(
  { user, uri }: PortalClaim,
  settings: PortalRules,
  day: number,
  today: number,
): string | undefined {
  const coming = comingDays(settings, today);
  const over = day < coming.first;
  if (over && !settings.public && holdsDay(uri, coming))
    return 'expires is over and uri holds a day number, so the token could pass only as that of another user.';
  // The year counts from the token's day, so that a token which was signed goes on verifying.
  const soon = { first: coming.first, last: (over ? today : day) + ONE_YEAR };
  if (settings.strictUsers && runsIntoDay(user, day, soon))
    return 'user ends in digits that, with the start of expires, make the number of a day within a year, so the token could be read as that of a shorter user (strictUsers).';
  return undefined;
}

/** The readings of a signed token that Keyloft's guards stop, but that a verifier without them would pass. */
export function readingsElsewhere(
  { user, uri }: PortalClaim,
  settings: PortalRules,
  day: number,
  today: number,
): string[] {
  if (settings.public) return [];
  const coming = comingDays(settings, today);
  const readings: string[] = [];
  if (holdsDay(user, coming)) {
    readings.push(
      "user holds a day number. OXOMI's own verifier could read the token as that of a shorter user.",
    );
  } else if (runsIntoDay(user, day, coming)) {
    readings.push(
      "user ends in digits that, with the start of expires, make a day number. On that day OXOMI's own verifier could read the token as that of a shorter user.",
    );
  }
  // Ids in a uri are often such numbers, but they give no role unless a name follows.
  if (textsAfterDays(uri, coming).some((text) => STARTS_ROLE_NAME.test(text)))
    readings.push("uri holds a day number. OXOMI's own verifier could read what follows it as roles.");
  return readings;
}
