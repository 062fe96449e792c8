import { isUtf8 } from 'node:buffer';
import { randomBytes } from 'node:crypto';
import { decodeBase64, decodeHex } from '../../formats/encodings.js';
import { Secret } from '../../formats/secret.js';
import { invalid } from '../../platform/errors/keyloft-error.js';
import { Warning } from '../../platform/http/schemas.js';
import type { KeyMaterial } from './key-rules.js';
import { MAX_SECRET_BYTES, type SecretEncoding, type ShownSecret } from './secret-input.js';

/** A secret as a response shows it. Bytes that are not text come as base64 unless an encoding is asked for. */
function showSecret(secret: Secret, asked: SecretEncoding | undefined): ShownSecret {
  const bytes = secret.expose();
  if (asked === 'utf8' && !isUtf8(bytes))
    throw invalid('This secret is not UTF-8 text. Ask for the secretEncoding hex or base64.');
  const secretEncoding = asked ?? (isUtf8(bytes) ? 'utf8' : 'base64');
  return { secret: bytes.toString(secretEncoding), secretEncoding };
}

export function importWarnings(bytes: Buffer): Warning[] {
  const warnings: Warning[] = [];
  if (bytes.length < 16)
    warnings.push({ code: 'weak_secret', detail: 'The secret is shorter than 16 bytes.' });
  if (isUtf8(bytes) && /^\s|\s$/.test(bytes.toString())) {
    warnings.push({
      code: 'secret_whitespace',
      detail: 'The secret starts or ends with whitespace, which was kept.',
    });
  }
  return warnings;
}

export function decodeSecret(text: string, encoding: SecretEncoding): Buffer | undefined {
  if (encoding === 'utf8') return text.isWellFormed() ? Buffer.from(text) : undefined;
  return encoding === 'hex' ? decodeHex(text) : decodeBase64(text);
}

/** A secret that both sides hold, kept exactly as it came. */
export const SHARED_SECRET: KeyMaterial = {
  // 256 random bits as base64url text. The text is the secret, so it can be pasted wherever one is asked for.
  generate: () => Promise.resolve(Secret.from(randomBytes(32).toString('base64url'))),

  import({ secret, secretEncoding = 'utf8' }) {
    const bytes = decodeSecret(secret, secretEncoding);
    if (!bytes) throw invalid(`secret is not valid ${secretEncoding}.`);
    if (bytes.length === 0 || bytes.length > MAX_SECRET_BYTES)
      throw invalid('secret must be 1 to 1,024 bytes.');
    return { secret: Secret.from(bytes), warnings: importWarnings(bytes) };
  },

  showNew: showSecret,
  reveal: showSecret,
};
