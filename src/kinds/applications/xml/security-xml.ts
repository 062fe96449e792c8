import { isUtf8 } from 'node:buffer';
import { MAX_SECRET_BYTES } from '../../../core/keyrings/secret-input.js';
import { Secret } from '../../../formats/secret.js';
import { KeyloftError } from '../../../platform/errors/keyloft-error.js';
import { childrenOf, type XmlFile } from './xml-file.js';

const NOT_IN_XML = /[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]/;
// Line breaks too: a parser, an editor or git would change them.
const TO_ESCAPE = /[&<>\t\n\r\x7f-\x9f\u2028]/g;

/** The keys in their order, untrimmed. */
export function readSecurityXml(file: XmlFile): Secret[] {
  file.allowOnly(file.root, 'secret-key');
  const elements = childrenOf(file.root);
  if (elements.length === 0) throw file.fault(file.root, '<security> holds no <secret-key>.');
  return elements.map((element) => {
    if (childrenOf(element).length > 0)
      throw file.fault(element, '<secret-key> may hold only text. Write "<" as "&lt;".');
    if (element.text === '') throw file.fault(element, '<secret-key> is empty.');
    if (Buffer.byteLength(element.text) > MAX_SECRET_BYTES)
      throw file.fault(element, '<secret-key> is longer than 1,024 bytes.');
    return Secret.from(element.text);
  });
}

export function writeSecurityXml(keys: readonly { version: number; secret: Secret }[]): string {
  const lines = keys.map(({ version, secret }) => {
    const bytes = secret.expose();
    if (!isUtf8(bytes) || NOT_IN_XML.test(bytes.toString())) {
      throw new KeyloftError(
        'not_exportable',
        `Key ${version} holds bytes or control characters that XML cannot carry. Rotate to a secret that is text, and disable this key.`,
      );
    }
    return `  <secret-key>${bytes.toString().replace(TO_ESCAPE, (character) => `&#${character.charCodeAt(0)};`)}</secret-key>\n`;
  });
  return `<?xml version="1.0" encoding="UTF-8"?>\n<security>\n${lines.join('')}</security>\n`;
}
