import { isJsonObject } from '../../../formats/json.js';
import type { Cause } from './mistakes.js';

export const HTML_ESCAPED: Cause = {
  code: 'html_escaped',
  detail:
    'The link or token holds HTML escapes, such as "&amp;" for "&", as when it is copied from a page\'s source. Decode them first.',
};

// Templates escape "&", and some also "=", "+" and "/". Text that passes two of them is escaped twice.
const ESCAPE = /&(?:amp;)*(?:amp|#(\d{2,3})|#x([2-7][\da-f]));/gi;

const decoded = (text: string): string =>
  text.replace(ESCAPE, (_escape, decimal: string | undefined, hex: string | undefined) =>
    String.fromCharCode(decimal ? Number(decimal) : hex ? parseInt(hex, 16) : 38),
  );

/** A verify's input as a browser would have read its link or token, if that makes a difference. */
export function withoutHtmlEscapes(input: unknown): object | undefined {
  if (!isJsonObject(input)) return undefined;
  const field = input.url === undefined ? 'token' : 'url';
  const text = input[field];
  if (typeof text !== 'string') return undefined;
  const plain = decoded(text);
  return plain === text ? undefined : { ...input, [field]: plain };
}
