import { KeyloftError } from './client-error.js';

export type PathValues = Record<string, string | number | undefined>;

export function checkedBaseUrl(text: string): string {
  const url = /^https?:\/\//i.test(text) && URL.canParse(text) ? new URL(text) : undefined;
  if (url && !url.username && !url.password && !url.search && !url.hash)
    return url.origin + url.pathname.replace(/\/+$/, '');
  // Not the value: it may hold a password.
  throw new KeyloftError(
    'invalid_request',
    "Keyloft's URL must be http or https with no user or query, such as http://127.0.0.1:7380.",
  );
}

export function pathAndQuery(template: string, values: PathValues = {}, query?: unknown): string {
  const path = template.replace(/{(\w+)}/g, (_placeholder, name: string) => {
    const value = String(values[name] ?? '');
    // A URL drops these however they are encoded, and the request would go to another route.
    if (/^\.{0,2}$/.test(value))
      throw new KeyloftError('invalid_request', `${name} must not be empty, "." or "..".`);
    return encodeURIComponent(value.toWellFormed());
  });
  if (!query) return path;
  const given = Object.entries(query).filter(([, value]) => value !== undefined && value !== null);
  const search = new URLSearchParams(
    given.flatMap(([name, value]) => [value].flat().map((item): [string, string] => [name, String(item)])),
  );
  return given.length > 0 ? `${path}?${search.toString()}` : path;
}
