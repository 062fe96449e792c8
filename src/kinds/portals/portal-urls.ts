import { Type } from '@sinclair/typebox';
import type { ForwardAuth } from '../../core/tokens/scheme.js';
import { encodePart } from '../../formats/encodings.js';
import { encodePath, linksOn } from '../../formats/urls/link-builder.js';
import type { PortalClaim } from '../../formats/verifiers/portal-claim.js';
import {
  CLAIMED_IN_QUERY,
  OWN_PARAMETERS,
  portalInPath,
  proxiedPortalInput,
} from '../../formats/verifiers/portal-url.js';
import { invalid } from '../../platform/errors/keyloft-error.js';
import type { SignedPortal, ValidPortal, VerifyPortal } from './portal-schemas.js';
import type { PortalSettings } from './portals.dto.js';

const isOwnParameter = (name: string): boolean => (OWN_PARAMETERS as readonly string[]).includes(name);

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
  const { portal, uri } = claim;
  const query: [string, string][] = [];
  for (const name of CLAIMED_IN_QUERY) if (claim[name] !== '') query.push([name, claim[name]]);
  query.push(['accessToken', token]);

  const params: SignedPortal['params'] & Record<string, string> = { portal, accessToken: token };
  for (const [name, value] of query) params[name] = value;

  if (uri !== '' && (portalInPath(uri) ?? portal) !== portal) throw invalid('uri leads to another portal.');
  if (uri !== '') query.unshift(['portal', portal]);
  const target =
    uri === '' ? `/p/${encodePart(portal)}${path && linkPath('path', path)}` : linkPath('uri', uri);
  return { params, url: linksOn(baseUrl).build(target, query, isOwnParameter) };
}

export const PORTAL_FORWARD_AUTH: ForwardAuth<PortalSettings, VerifyPortal, ValidPortal> = {
  // Caddy passes the client's own query on unless told otherwise. Nothing is read from it.
  query: Type.Object({}),
  safeMethodsOnly: true,
  inputFor: ({ owner }, url) => proxiedPortalInput(owner.settings, url),
  headers: { 'Keyloft-User': ({ user }) => user ?? '', 'Keyloft-Roles': ({ roles }) => roles.join(',') },
};
