import { linksOn } from './link-builder.js';
import { RequestUrl } from './request-url.js';
import { Refusal } from './verdict.js';

/** A parameter's name as the laxest framework reads it: `ID`, `id[]` and ` id` are `id`, and `a.b` is `a_b`. */
const laxName = (name: string): string =>
  name
    .toLowerCase()
    .replace(/(\[.*\]|\0).*/s, '')
    .trim()
    .replace(/[ .[]/g, '_');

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
  const lax = new Set(signed.map(laxName));
  const lookalike = url.names().some((name) => lax.has(laxName(name)) && !signed.includes(name));
  return lookalike ? new Refusal('malformed') : undefined;
}
