import { linksOn } from './link-builder.js';
import { RequestUrl } from './request-url.js';
import { Refusal } from './verdict.js';

/** A parameter's name as the laxest framework reads it: `ID`, `id[]` and ` id` are `id`, and `a.b` is `a_b`. */
function laxName(name: string): string {
  // Not with a pattern for the brackets, which would take quadratic time on "[[[…".
  const lower = name.toLowerCase();
  const open = lower.indexOf('[');
  const indexed = open >= 0 && lower.includes(']', open);
  const [stem = ''] = (indexed ? lower.slice(0, open) : lower).split('\0', 1);
  return stem.trim().replace(/[ .[]/g, '_');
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
  const lax = new Set(signed.map(laxName));
  const lookalike = url.names().some((name) => lax.has(laxName(name)) && !signed.includes(name));
  return lookalike ? new Refusal('malformed') : undefined;
}
