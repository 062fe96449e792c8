import { Type } from '@sinclair/typebox';
import type { ForwardAuth } from '../../core/tokens/scheme.js';
import { encodePath, linksOn } from '../../formats/urls/link-builder.js';
import { proxiedUrlFault } from '../../formats/verifiers/proxied-url.js';
import { refuseBesideUrl, RequestUrl } from '../../formats/urls/request-url.js';
import { Refusal } from '../../formats/verifiers/verdict.js';
import { decodePercent, encodePart } from '../../formats/encodings.js';
import { invalid } from '../../platform/errors/keyloft-error.js';
import type { PortalClaim } from '../../formats/verifiers/portal-claim.js';
import type { SignedPortal, ValidPortal, VerifyPortal } from './portal-schemas.js';
import type { PortalSettings } from './portals.dto.js';

const CLAIMED_IN_QUERY = ['user', 'roles', 'filterLang', 'filterCountry'] as const;
const OWN_PARAMETERS = ['portal', 'accessToken', ...CLAIMED_IN_QUERY] as const;

const isOwnParameter = (name: string): boolean => (OWN_PARAMETERS as readonly string[]).includes(name);

/** The portal that a decoded path such as `/p/12345/catalog/7` leads to. */
const portalInPath = (path: string): string | undefined => /^\/+p\/+([^/]+)/i.exec(path)?.[1];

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

/** The input with its `url`, if it has one, turned into the token and fields. */
export function resolvePortalUrl(
  { portalId, baseUrl, public: isPublic }: PortalSettings,
  input: VerifyPortal,
): VerifyPortal | Refusal {
  if (input.url === undefined) return input;
  refuseBesideUrl(input, 'token', ...CLAIMED_IN_QUERY);
  const url = RequestUrl.parse(input.url);
  const query = url?.single(...OWN_PARAMETERS);
  const path = url && decodePercent(url.below(linksOn(baseUrl).basePath));
  if (!query || path === undefined) return new Refusal('malformed');
  const {
    portal,
    accessToken: token = isPublic ? '' : undefined,
    user,
    roles,
    filterLang,
    filterCountry,
  } = query;
  const linked = portalInPath(path);
  if ((portal ?? portalId) !== portalId || (linked ?? portalId) !== portalId)
    return new Refusal('site_mismatch');
  // Any URL but a plain link may be that of the one service to which its token is tied.
  const uri = input.uri ?? (linked !== undefined && portal === undefined ? '' : path);
  return { user, roles, filterLang, filterCountry, token, uri, expires: input.expires };
}

/** Whether a backend that decodes twice, or drops `;parameters` from a path, would find another portal in it. */
function hidesOtherPortal({ portalId, baseUrl }: PortalSettings, url: string): boolean {
  const once = decodePercent(RequestUrl.parse(url)?.below(linksOn(baseUrl).basePath) ?? '') ?? '';
  if (!/[%;]/.test(once)) return (portalInPath(once) ?? portalId) !== portalId;
  const twice = once.replace(/%[0-7][\da-f]/gi, decodeURIComponent);
  return [once, twice].some((path) => (portalInPath(path.replace(/;[^/]*/g, '')) ?? portalId) !== portalId);
}

export const PORTAL_FORWARD_AUTH: ForwardAuth<PortalSettings, VerifyPortal, ValidPortal> = {
  // Caddy passes the client's own query on unless told otherwise. Nothing is read from it.
  query: Type.Object({}),
  safeMethodsOnly: true,
  inputFor: ({ owner: { settings } }, url) =>
    proxiedUrlFault(url, settings.baseUrl, OWN_PARAMETERS) ??
    (hidesOtherPortal(settings, url) ? new Refusal('site_mismatch') : { url }),
  headers: { 'Keyloft-User': ({ user }) => user ?? '', 'Keyloft-Roles': ({ roles }) => roles.join(',') },
};
