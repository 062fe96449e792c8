import { canonicalJson, type JsonObject } from '../../formats/json.js';

/** A URL's query may hold someone else's token. */
const recorded = (value: unknown): unknown =>
  typeof value === 'string' && /^https?:/i.test(value) ? value.replace(/([?#])[^]+/, '$1…') : (value ?? null);

/** For an audit entry: the old and the new value of each field that `after` gives another one. */
export function differences(before: object, after: object): Record<string, { from: unknown; to: unknown }> {
  const earlier = (name: string): unknown => (before as JsonObject)[name] ?? null;
  return Object.fromEntries(
    Object.entries(after)
      .filter(([name, value]) => value !== undefined && canonicalJson(value) !== canonicalJson(earlier(name)))
      .map(([name, value]) => [name, { from: recorded(earlier(name)), to: recorded(value) }]),
  );
}
