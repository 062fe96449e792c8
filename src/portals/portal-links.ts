import { invalid } from '../errors/keyloft-error.js';
import { encodePath, linksOn } from '../tokens/link-builder.js';
import type { PortalClaim } from './portal-claim.js';
import type { SignedPortal } from './portal-schemas.js';
import type { PortalSettings } from './portals.dto.js';

export const CLAIMED_IN_QUERY = ['user', 'roles', 'filterLang', 'filterCountry'] as const;

const OWN_PARAMETERS = new Set<string>(['portal', 'accessToken', ...CLAIMED_IN_QUERY]);
const isOwnParameter = (name: string): boolean => OWN_PARAMETERS.has(name);

function linkPath(field: string, path: string): string {
  // A browser would resolve dot segments, and the link would lead elsewhere.
  if (!path.isWellFormed() || /(^|\/)\.\.?(\/|$)/.test(path))
    throw invalid(`${field} must be valid Unicode, without "." or ".." segments.`);
  return encodePath(path === '' || path.startsWith('/') ? path : `/${path}`);
}

/** The values for `oxomi.init`, and a URL: the service's for a token that is tied to one, else a link to the portal. */
export function portalLinks(
  { baseUrl }: PortalSettings,
  claim: PortalClaim,
  token: string,
  path = '',
): Pick<SignedPortal, 'params' | 'url'> {
  const query: [string, string][] = [];
  for (const name of CLAIMED_IN_QUERY) if (claim[name] !== '') query.push([name, claim[name]]);
  query.push(['accessToken', token]);

  const params: Record<string, string> = { portal: claim.portal };
  for (const [name, value] of query) params[name] = value;

  if (claim.uri.startsWith('/p/') && claim.uri.split('/')[2] !== claim.portal)
    throw invalid('uri leads to another portal.');
  if (claim.uri !== '') query.unshift(['portal', claim.portal]);
  const target =
    claim.uri === ''
      ? `/p/${encodeURIComponent(claim.portal)}${linkPath('path', path)}`
      : linkPath('uri', claim.uri);
  return {
    params: params as SignedPortal['params'],
    url: linksOn(baseUrl).build(target, query, isOwnParameter),
  };
}
