import { decodePercent } from '../encodings.js';
import { linksOn } from '../urls/link-builder.js';
import { refuseBesideUrl, RequestUrl } from '../urls/request-url.js';
import type { PortalInput, PortalRules } from './portal-claim.js';
import { proxiedUrlFault } from './proxied-url.js';
import { Refusal } from './verdict.js';

export const CLAIMED_IN_QUERY = ['user', 'roles', 'filterLang', 'filterCountry'] as const;
export const OWN_PARAMETERS = ['portal', 'accessToken', ...CLAIMED_IN_QUERY] as const;

/** The portal that a decoded path such as `/p/12345/catalog/7` leads to. */
export const portalInPath = (path: string): string | undefined => /^\/+p\/+([^/]+)/i.exec(path)?.[1];

/** The input with its `url`, if it has one, turned into the token and fields. */
export function resolvePortalUrl(
  { portalId, baseUrl, public: isPublic }: PortalRules,
  input: PortalInput,
): PortalInput | Refusal {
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
function hidesOtherPortal({ portalId, baseUrl }: PortalRules, url: string): boolean {
  const once = decodePercent(RequestUrl.parse(url)?.below(linksOn(baseUrl).basePath) ?? '') ?? '';
  if (!/[%;]/.test(once)) return (portalInPath(once) ?? portalId) !== portalId;
  const twice = once.replace(/%[0-7][\da-f]/gi, decodeURIComponent);
  return [once, twice].some((path) => (portalInPath(path.replace(/;[^/]*/g, '')) ?? portalId) !== portalId);
}

/** The input for a URL that goes on to a backend, unless that could read it in another way. */
export function proxiedPortalInput(settings: PortalRules, url: string): PortalInput | Refusal {
  return (
    proxiedUrlFault(url, settings.baseUrl, OWN_PARAMETERS) ??
    (hidesOtherPortal(settings, url) ? new Refusal('site_mismatch') : { url })
  );
}
