import { canonicalJson, type JsonObject } from '../../formats/json.js';

/** A URL's login or query may hold someone else's secret. */
function recorded(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(recorded);
  if (typeof value !== 'string' || !/^https?:/i.test(value)) return value ?? null;
  return value.replace(/([?#])[^]+/, '$1…').replace(/\/\/[^/]*@/, '//…@');
}

/** For an audit entry: the old and the new value of each field that `after` gives another one. */
export function differences(before: object, after: object): Record<string, { from: unknown; to: unknown }> {
  const earlier = (name: string): unknown => (before as JsonObject)[name] ?? null;
  return Object.fromEntries(
    Object.entries(after)
      .filter(([name, value]) => value !== undefined && canonicalJson(value) !== canonicalJson(earlier(name)))
      .map(([name, value]) => [name, { from: recorded(earlier(name)), to: recorded(value) }]),
  );
}
