import { decodePercent } from '../encodings.js';
import { badInput } from '../errors.js';

/** Ten times what common servers read. Many more would hold up every other caller. */
export const MAX_PARAMETERS = 10_000;

let latest: { text?: string; url?: RequestUrl } = {};

/** A URL as it arrived. The URL class would resolve dot segments, and put U+FFFD for bytes that are not UTF-8. */
export class RequestUrl {
  private constructor(
    /** Still percent-encoded */
    readonly path: string,
    /** The query's `name=value` pairs, all of them and still percent-encoded */
    readonly pairs: readonly string[],
    private readonly query: Map<string, string[]>,
  ) {}

  /** Takes an absolute URL, or a path and query. */
  static parse(url: string): RequestUrl | undefined {
    // Forward-auth's guards and the verify after them each ask for the same one.
    if (url !== latest.text) latest = { text: url, url: RequestUrl.read(url) };
    return latest.url;
  }

  private static read(url: string): RequestUrl | undefined {
    const parts = /^(?:https?:\/\/[^/?#\\]*)?(\/[^?#]*)?(?:\?([^#]*))?(?:#|$)/i.exec(url.trim());
    if (!parts) return undefined;
    const query = new Map<string, string[]>();
    const pairs = parts[2]?.split('&', MAX_PARAMETERS + 1) ?? [];
    if (pairs.length > MAX_PARAMETERS) return undefined;
    for (const pair of pairs) {
      const encoded = nameIn(pair);
      const name = decodeQueryText(encoded);
      if (name === undefined) continue;
      const values = query.get(name) ?? [];
      values.push(pair.slice(encoded.length + 1));
      query.set(name, values);
    }
    return new RequestUrl(parts[1] ?? '/', pairs, query);
  }

  /** A parameter's values, or undefined if one cannot be decoded. Parameters that nobody asks for may hold anything. */
  all(name: string): string[] | undefined {
    const values = this.query.get(name)?.map(decodeQueryText) ?? [];
    return values.every((value) => value !== undefined) ? values : undefined;
  }

  /** The values of parameters that may stand at most once, or undefined if one is repeated or cannot be decoded. */
  single<Name extends string>(...names: Name[]): Partial<Record<Name, string>> | undefined {
    const found: Partial<Record<Name, string>> = {};
    for (const name of names) {
      const values = this.query.get(name);
      if (!values) continue;
      found[name] = values.length === 1 ? decodeQueryText(values[0] ?? '') : undefined;
      if (found[name] === undefined) return undefined;
    }
    return found;
  }

  /** The path below `basePath`. A proxy may already have taken that off. */
  below(basePath: string): string {
    return this.path.startsWith(`${basePath}/`) ? this.path.slice(basePath.length) : this.path;
  }
}

export function nameIn(pair: string): string {
  const equals = pair.indexOf('=');
  return equals < 0 ? pair : pair.slice(0, equals);
}

export const decodeQueryText = (text: string): string | undefined =>
  decodePercent(text.includes('+') ? text.replaceAll('+', ' ') : text);

/** A field that a URL carries cannot be given beside it, since one of the two would be ignored. */
export function refuseBesideUrl<Input>(input: Input, ...carried: (keyof Input & string)[]): void {
  const given = carried.find((field) => input[field] !== undefined);
  if (given !== undefined) throw badInput(`${given} must be left out, since url carries it.`);
}
