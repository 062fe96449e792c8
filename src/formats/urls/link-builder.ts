import { encodePart } from '../encodings.js';

/** A registered URL, taken apart once so that links can be built on it by joining text. */
class LinkBuilder {
  /** The URL's own path, without a final slash */
  readonly basePath: string;
  /** The URL's own query */
  readonly query: URLSearchParams;
  private readonly start: string;
  /** Without a final slash */
  private readonly stem: string;
  private readonly pairs: { name: string; text: string }[];
  private readonly fragment: string;

  constructor(registered: string) {
    const url = new URL(registered);
    this.basePath = url.pathname.replace(/\/+$/, '');
    this.query = url.searchParams;
    this.start = url.origin + url.pathname;
    this.stem = url.origin + this.basePath;
    this.fragment = url.hash;
    this.pairs = url.search
      .slice(1)
      .split('&')
      .filter(Boolean)
      .map((text) => ({ name: [...new URLSearchParams(`&${text}`).keys()][0] ?? '', text }));
  }

  /**
   * The URL with `path` (already encoded) and `parameters` added. Its own query is kept as written, but for the
   * names that `replaces` accepts.
   */
  build(
    path: string,
    parameters: readonly (readonly [string, string])[],
    replaces: (name: string) => boolean,
    encode: (value: string) => string = encodePart,
  ): string {
    let query = '';
    for (const { name, text } of this.pairs) if (!replaces(name)) query += `${query && '&'}${text}`;
    for (const [name, value] of parameters) query += `${query && '&'}${encodePart(name)}=${encode(value)}`;
    return `${path === '' ? this.start : this.stem + path}?${query}${this.fragment}`;
  }
}

const MAX_KEPT = 10_000;
const MAX_MISSES = 500_000;
const kept = new Map<string, LinkBuilder>();
let misses = 0;

/**
 * Parsing a URL costs as much as signing, so the results are kept. A full cache starts afresh only after many misses:
 * replacing an entry on each would fill the old heap with garbage.
 */
export function linksOn(registered: string): LinkBuilder {
  const known = kept.get(registered);
  if (known) return known;
  const builder = new LinkBuilder(registered);
  if (kept.size < MAX_KEPT) kept.set(registered, builder);
  else if (++misses % MAX_MISSES === 0) kept.clear();
  return builder;
}

export function encodePath(path: string): string {
  return path.split('/').map(encodeURIComponent).join('/');
}
