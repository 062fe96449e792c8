import type { PortalFields } from '../portal-token.js';

export interface PortalRules {
  portalId: string;
  public: boolean;
  toleranceDays: number;
  baseUrl: string;
  filters: boolean;
  strictRoles: boolean;
  strictUsers: boolean;
}

export interface PortalInput extends Pick<PortalFields, 'filterLang' | 'filterCountry' | 'uri'> {
  token?: string;
  url?: string;
  user?: string | number;
  roles?: string | string[];
  expires?: number | string;
}

/** The fields of a sign or verify, as the token covers them. */
export interface PortalClaim extends Required<PortalFields> {
  roleList: string[];
}

/** A verify hashes the fields once for each key and day, so their size is bounded. */
const MAX_LENGTH = 4096;

export function claimOf({ portalId }: PortalRules, input: PortalInput): PortalClaim {
  const { user = '', roles = '', filterLang = '', filterCountry = '', uri = '' } = input;
  const roleList = typeof roles !== 'string' ? roles : roles === '' ? [] : roles.split(',');
  return {
    portal: portalId,
    user: String(user),
    roles: roleList.join(','),
    roleList,
    filterLang,
    filterCountry,
    uri,
  };
}

/** A token that is tied to no service passes for every one. */
export function readingsOf(claim: PortalClaim): PortalClaim[] {
  return claim.uri === '' ? [claim] : [claim, { ...claim, uri: '' }];
}

/** Why the fields cannot be hashed, if they cannot. Half a surrogate pair would hash like U+FFFD. */
export function unhashable(claim: PortalClaim): string | undefined {
  let length = 0;
  for (const field of ['user', 'roles', 'filterLang', 'filterCountry', 'uri'] as const) {
    if (!claim[field].isWellFormed()) return `${field} is not valid Unicode.`;
    length += claim[field].length;
  }
  return length > MAX_LENGTH
    ? `user, roles, filters and uri must be at most ${MAX_LENGTH} characters in all.`
    : undefined;
}
