// The `where` of a grant: what a caller may sign. A pattern is exact, or has one `*` at an end.

export type LimitField =
  | 'siteDomain'
  | 'user'
  | 'roles'
  | 'uri'
  | 'endpoint'
  | 'environment'
  | 'subject'
  | 'audience'
  | 'type'
  | 'claims'
  | 'header';

export type Where = Partial<Record<LimitField, string[]>> & { ttlSeconds?: number };

export const LIMITS_OF: Partial<Record<string, readonly (keyof Where)[]>> = {
  components: ['siteDomain'],
  portals: ['user', 'roles', 'uri'],
  applications: ['endpoint', 'environment'],
  issuers: ['subject', 'audience', 'type', 'claims', 'header', 'ttlSeconds'],
};

/** These give rights to whoever holds the token, so a `where` that does not name them allows none. */
const CLOSED: readonly LimitField[] = ['roles', 'claims', 'header'];

/** Undefined if the field is free. */
export const patternsOf = (where: Where, field: LimitField): readonly string[] | undefined =>
  where[field] ?? (CLOSED.includes(field) ? [] : undefined);

function fits(pattern: string, value: string): boolean {
  if (pattern.endsWith('*')) return value.startsWith(pattern.slice(0, -1));
  return pattern.startsWith('*') ? value.endsWith(pattern.slice(1)) : value === pattern;
}

export function matches(patterns: readonly string[] | undefined, value: string): boolean {
  return patterns === undefined || patterns.some((pattern) => fits(pattern, value));
}

/** What a call signs, after defaults. A text that is absent is undefined or empty. */
export type Values = Partial<Record<LimitField, string | readonly string[]>> & { ttlSeconds?: number };

/** The first field that is not allowed, if there is one. */
export function fieldBeyond(where: Where, values: Values): keyof Where | undefined {
  for (const field of Object.keys(values) as (keyof Values)[]) {
    if (field === 'ttlSeconds') {
      if ((values.ttlSeconds ?? 0) > (where.ttlSeconds ?? Infinity)) return field;
      continue;
    }
    const [patterns, value = ''] = [patternsOf(where, field), values[field]];
    if (patterns === undefined) continue;
    const allowed =
      typeof value === 'string'
        ? value !== '' && matches(patterns, value)
        : value.every((item) => matches(patterns, item));
    if (!allowed) return field;
  }
  return undefined;
}

/** A portal's filters can swallow such a start, so it allows fewer users than it matches. Naming one would allow more. */
const ONLY_LETTERS = /^[A-Za-z|]+\*$/;

/** Whether `outer` allows every value of a field that `inner` does. */
function covers(field: LimitField, outer: string, inner: string): boolean {
  if (outer === '*' || outer === inner) return true;
  if (field === 'user' && ONLY_LETTERS.test(outer)) return false;
  const end = (pattern: string): string =>
    pattern.endsWith('*') ? 'start' : pattern.startsWith('*') ? 'end' : '';
  return end(outer) !== '' && [end(outer), ''].includes(end(inner)) && fits(outer, inner.replace('*', ''));
}

/** Whether `outer` allows every call that `inner` does. Undefined is no limit. */
export function isInside(inner: Where | undefined, outer: Where | undefined): boolean {
  if (!outer || !inner) return !outer;
  const { ttlSeconds = Infinity, ...lists } = outer;
  return (
    (inner.ttlSeconds ?? Infinity) <= ttlSeconds &&
    [...(Object.keys(lists) as LimitField[]), ...CLOSED].every((field) =>
      patternsOf(inner, field)?.every((own) =>
        patternsOf(outer, field)?.some((pattern) => covers(field, pattern, own)),
      ),
    )
  );
}
