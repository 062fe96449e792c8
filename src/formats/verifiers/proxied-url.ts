import { InputError } from '../errors.js';
import { laxNames, lenientDecodings } from '../urls/lax-names.js';
import { linksOn } from '../urls/link-builder.js';
import { decodeQueryText, nameIn, RequestUrl } from '../urls/request-url.js';
import { Refusal } from './verdict.js';

// What a backend could resolve to another path than the one that was checked, also after decoding twice.
const DOT_SEGMENT = /\/(\.|%(25)*2e){1,2}(\/|;|%(25)*3b|$)/i;
const HIDDEN_SLASH = /\\|%(25)*(2f|5c|00)/i;

/** PHP, qs and Node's querystring silently drop the parameters after this many. */
const PARAMETERS_READ = 1000;

const refused = (detail: string): InputError => new InputError('token_refused', detail);

/** A request's path and query, as a proxy passed them on. Throws if its path or method may not pass. */
export function forwardedUri(uri: unknown, method: unknown, safeMethodsOnly: boolean): string {
  // Node joins a repeated header with ", ", so the space also refuses a second one.
  if (typeof uri !== 'string' || !/^[^ \t#]+$/.test(uri))
    throw refused('X-Forwarded-Uri must hold one path and query.');
  const [path = ''] = uri.split('?', 1);
  if (DOT_SEGMENT.test(path) || HIDDEN_SLASH.test(path))
    throw refused('The path holds a dot segment or an encoded slash.');
  if (safeMethodsOnly && method !== 'GET' && method !== 'HEAD')
    throw refused('X-Forwarded-Method must be GET or HEAD, since a body could override the query.');
  // Node reads header bytes as Latin-1.
  return uri.replace(/[\x80-\xff]/g, (byte) => `%${byte.charCodeAt(0).toString(16)}`);
}

/** Whether a backend could find other values for the `signed` parameters in this query than Keyloft does. */
function readsDifferently(pairs: readonly string[], signed: readonly string[]): boolean {
  const known = new Set<string>();
  const passesForSigned = (pair: string): boolean => {
    if (known.size === 0) for (const name of signed) for (const lax of laxNames(name)) known.add(lax);
    return lenientDecodings(nameIn(pair)).some((name) => laxNames(name).some((lax) => known.has(lax)));
  };
  return pairs.some((pair, index) => {
    const name = decodeQueryText(nameIn(pair));
    // Rack 2 and Perl's CGI end a parameter at a semicolon too, and Go drops one that holds it.
    return name !== undefined && signed.includes(name)
      ? pair.includes(';') || index >= PARAMETERS_READ
      : passesForSigned(pair) || (pair.includes(';') && pair.split(';').some(passesForSigned));
  });
}

/**
 * Refuses a URL that a backend could take for another request than the signed one. A proxy sends it unchanged, so it
 * must have the base path, and nothing in its query may pass for one of the `signed` parameters.
 */
export function proxiedUrlFault(
  text: string,
  baseUrl: string | null,
  signed: readonly string[],
): Refusal | undefined {
  const url = RequestUrl.parse(text);
  if (!url) return new Refusal('malformed');
  if (baseUrl !== null && !url.path.startsWith(`${linksOn(baseUrl).basePath}/`))
    return new Refusal('site_mismatch');
  return readsDifferently(url.pairs, signed) ? new Refusal('malformed') : undefined;
}
