// How backends read the name of a query parameter. Each step takes linear time, also on "[[[…".

const ESCAPES = /(?:%[\da-f]{2})+|%u([\da-f]{4})/gi;

/**
 * A percent-encoded name as decoders read it that never give up. They keep a stray `%`, and skip bytes that are not
 * UTF-8 or take all as Latin-1. ASP.NET also knows `%u0061`.
 */
export function lenientDecodings(encoded: string): string[] {
  const spaced = encoded.replaceAll('+', ' ');
  if (!spaced.includes('%')) return [spaced];
  return (['utf8', 'latin1'] as const).map((encoding) =>
    spaced.replace(ESCAPES, (escapes, unit: string | undefined) =>
      unit === undefined
        ? Buffer.from(escapes.replaceAll('%', ''), 'hex').toString(encoding).replaceAll('\ufffd', '')
        : String.fromCharCode(parseInt(unit, 16)),
    ),
  );
}

/** PHP takes `id[x]` for `id`, and `a.b`, `a b` and `a[b` for `a_b`. */
function beforeIndex(name: string): string {
  const open = name.indexOf('[');
  return open >= 0 && name.includes(']', open) ? name.slice(0, open) : name;
}

/** Rack 2 takes `[id]`, `]id` and `id[x` for `id`, and qs the first of these. URLSearchParams drops a leading `?`. */
const firstWord = (name: string): string => /^[[\]?]*([^[\]]*)/.exec(name)?.[1] ?? '';

/** The names under which a backend could file this parameter. Two parameters can collide if they share one. */
export function laxNames(name: string): string[] {
  if (/^[a-z\d]+$/.test(name)) return [name];
  // By way of upper case, since "ſ" is "s" to those who compare that way. PHP's names end at a NUL.
  const [folded = ''] = name.toUpperCase().toLowerCase().split('\0', 1);
  return [beforeIndex(folded), firstWord(folded)]
    .map((stem) => stem.trim().replace(/[ .[]/g, '_'))
    .filter((stem) => stem !== '');
}
