import { isUtf8 } from 'node:buffer';
import { decodeBase64, decodeHex } from '../../../formats/encodings.js';

/** The causes that explain can find in any format. A kind adds its own. */
export const SHARED_CAUSES = [
  'secret_newline',
  'secret_trimmed',
  'secret_decoded',
  'latin1',
  'key_disabled',
  'key_damaged',
  'html_escaped',
] as const;

export interface Cause<Own extends string = never> {
  code: (typeof SHARED_CAUSES)[number] | Own;
  /** Never holds a token, a digest, a secret or its length. */
  detail: string;
}

/** One way in which an issuer may have gone wrong. */
export interface Mistake<Own extends string = never> extends Cause<Own> {
  matches(secret: Buffer): boolean;
}

/** What a scheme makes of a token that does not pass. */
export interface Suspects {
  /** What Keyloft hashed, with `<secret>` for the secret */
  hashed?: string;
  /** Known without hashing anything */
  evident?: Cause<string>;
  /** The likeliest first. The search stops at the first match, or when its budget is spent. */
  mistakes: Iterable<Mistake<string>>;
  /** About how many bytes one `matches` hashes */
  bytesPerTry: number;
}

export const MASK = '<secret>';
export const NO_SUSPECTS: Suspects = { mistakes: [], bytesPerTry: 0 };

export type TextEncoding = 'utf8' | 'latin1';

/** As Java and .NET write it, with "?" for a character that Latin-1 lacks. */
export function encodeText(text: string, encoding: TextEncoding): Buffer {
  return Buffer.from(encoding === 'latin1' ? text.replace(/[^\x00-\xff]/gu, '?') : text, encoding);
}

/** The mistakes that any format invites. `matches` makes the token rightly from these bytes and this encoding. */
export function* secretMistakes(
  matches: (secret: Buffer, encoding: TextEncoding) => boolean,
): Generator<Mistake> {
  const withSecret =
    (change: (text: string) => Buffer | undefined, encoding: TextEncoding = 'utf8') =>
    (secret: Buffer): boolean => {
      const changed = isUtf8(secret) ? change(secret.toString()) : undefined;
      return changed !== undefined && matches(changed, encoding);
    };
  for (const ending of ['\n', '\r\n']) {
    const detail =
      "The issuer's secret has a trailing newline, as when it is read from a file or made with echo.";
    yield {
      code: 'secret_newline',
      detail,
      matches: (secret) => matches(Buffer.concat([secret, Buffer.from(ending)]), 'utf8'),
    };
  }
  yield {
    code: 'secret_trimmed',
    detail:
      "Keyloft's secret has a trailing newline or other whitespace at an end, and the issuer's has not.",
    matches: withSecret((text) => Buffer.from(text.trim())),
  };
  for (const decode of [decodeBase64, decodeHex]) {
    yield {
      code: 'secret_decoded',
      detail: 'The issuer decoded the secret as base64 or hex. Keyloft uses its text as it stands.',
      matches: withSecret(decode),
    };
  }
  const latin1 = {
    code: 'latin1',
    detail: 'The issuer encoded text as Latin-1 (ISO-8859-1) instead of UTF-8.',
  } as const;
  yield { ...latin1, matches: (secret) => matches(secret, 'latin1') };
  for (const encoding of ['latin1', 'utf8'] as const)
    yield { ...latin1, matches: withSecret((text) => encodeText(text, 'latin1'), encoding) };
}

function* permutations<T>(items: readonly T[]): Generator<T[]> {
  if (items.length < 2) yield [...items];
  else
    for (const [index, item] of items.entries())
      for (const rest of permutations(items.toSpliced(index, 1))) yield [item, ...rest];
}

/** Every order of up to six names. Of more, the sorted and reversed orders and each swap of two neighbours. */
export function* likelyOrders(names: readonly string[]): Generator<string[]> {
  if (names.length <= 6) {
    yield* permutations(names);
    return;
  }
  yield names.toSorted();
  yield names.toReversed();
  for (let index = 0; index < names.length - 1; index++)
    yield names.toSpliced(index, 2, ...names.slice(index, index + 2).reverse());
}
