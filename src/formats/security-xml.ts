import { isUtf8 } from 'node:buffer';
import type { Secret } from './secret.js';

const NOT_IN_XML = /[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]/;
// Line breaks too: a parser, an editor or git would change them.
const TO_ESCAPE = /[&<>\t\n\r\x7f-\x9f\u2028]/g;

/** OpenEndpoints' key file. `refusal` makes the error for a key that it cannot hold. */
export function writeSecurityXml(
  keys: readonly { version: number; secret: Secret }[],
  refusal: (detail: string) => Error,
): string {
  const lines = keys.map(({ version, secret }) => {
    const bytes = secret.expose();
    if (!isUtf8(bytes) || NOT_IN_XML.test(bytes.toString())) {
      throw refusal(
        `Key ${version} holds bytes or control characters that XML cannot carry. Rotate to a secret that is text, and disable this key.`,
      );
    }
    return `  <secret-key>${bytes.toString().replace(TO_ESCAPE, (character) => `&#${character.charCodeAt(0)};`)}</secret-key>\n`;
  });
  return `<?xml version="1.0" encoding="UTF-8"?>\n<security>\n${lines.join('')}</security>\n`;
}
