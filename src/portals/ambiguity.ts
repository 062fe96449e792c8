import { quote } from '../errors/keyloft-error.js';
import type { PortalClaim } from './portal-claim.js';
import type { PortalSettings } from './portals.dto.js';

// The format joins its fields with no separator, so one token can be read in more than one way. These guards keep
// to the readings that cannot be mistaken for another.

const FILTER = /^[A-Za-z]{2}(\|[A-Za-z]{2})*$/;
const STARTS_WITH_LETTER = /^\p{L}/u;
const FORBIDDEN_IN_ROLE = /[/,]|\d{5}/;
const DAY_AHEAD = /(?=(\d{5}))/g;
const TEN_YEARS = 3653;

/** Where the user holds the number of a day on which a token could pass, or -1. */
export function dayInUser(user: string, { toleranceDays }: PortalSettings, today: number): number {
  if (!/\d{5}/.test(user)) return -1;
  const earliest = today - Math.max(1, toleranceDays);
  for (const { 1: digits, index } of user.matchAll(DAY_AHEAD)) {
    if (Number(digits) >= earliest && Number(digits) <= today + TEN_YEARS) return index;
  }
  return -1;
}

/** Why these fields could also be read as others, if they could. */
export function ambiguityOf(claim: PortalClaim, settings: PortalSettings, today: number): string | undefined {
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
  // What follows the day would be read as roles, and a comma or slash would put the real day beyond their guard.
  const day = dayInUser(claim.user, settings, today);
  if (day >= 0 && (settings.strictUsers || /[,/]/.test(claim.user.slice(day)))) {
    return 'user holds a day number, so the token could be read as that of a shorter user with other roles.';
  }
  return undefined;
}
