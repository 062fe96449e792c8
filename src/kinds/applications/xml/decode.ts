import iconv from 'iconv-lite';
import { KeyloftError, quote } from '../../../platform/errors/keyloft-error.js';

const SINGLE_BYTE = /^(iso[-_]?8859[-_]?\d{1,2}|latin-?\d|(windows-?|cp)125\d|(us-)?ascii)$/i;

export function invalidXml(cause: string, line?: number): KeyloftError {
  return new KeyloftError('invalid_xml', `${line === undefined ? '' : `Line ${line}: `}${cause}`);
}

export function lineAt(text: string, offset: number): number {
  return text.slice(0, offset).split(/\r\n?|\n/).length;
}

/** A byte-order mark, or the shape of the first "<", outranks the declaration, which editors leave as it was. */
function encodingOf(bytes: Buffer): string {
  const start = bytes.subarray(0, 4).toString('hex');
  if (/^(fffe0000|0000|3c000000)/.test(start))
    throw invalidXml('UTF-32 is not supported. Save the file as UTF-8.');
  if (/^(fffe|3c00)/.test(start)) return 'utf-16le';
  if (/^(feff|003c)/.test(start)) return 'utf-16be';
  const declared = /^<\?xml\s[^>]*?encoding\s*=\s*["']([^"']*)["']/.exec(
    bytes.toString('latin1', 0, 256),
  )?.[1];
  if (declared === undefined || /^utf-?(8|16)/i.test(declared)) return 'utf-8';
  const supported: boolean = SINGLE_BYTE.test(declared) && iconv.encodingExists(declared);
  if (supported) return declared;
  throw invalidXml(`The encoding ${quote(declared)} is not supported. Save the file as UTF-8.`, 1);
}

/** The text of an XML file. No byte is replaced or guessed at, since it may be part of a secret. */
export function decodeXml(bytes: Buffer): string {
  const encoding = encodingOf(bytes);
  const unicode = encoding.startsWith('utf-');
  try {
    if (unicode) return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    // Decoded again below, to find the line.
  }
  // Node 20's own decoder takes Windows-1252 for Latin-1.
  const text = unicode ? new TextDecoder(encoding).decode(bytes) : iconv.decode(bytes, encoding);
  if (!text.includes('\uFFFD')) return text;
  throw invalidXml(
    `These bytes are not valid ${encoding.toUpperCase()}. Save the file as UTF-8, or declare the encoding that it has.`,
    lineAt(text, text.indexOf('\uFFFD')),
  );
}
