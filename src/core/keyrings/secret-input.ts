import { isUtf8 } from 'node:buffer';
import { randomBytes } from 'node:crypto';
import { decodeBase64, decodeHex } from '../../formats/encodings.js';
import { Secret } from '../../formats/secret.js';
import { invalid } from '../../platform/errors/keyloft-error.js';
import { Choice, SecretText } from '../../platform/http/fields.js';
import type { Warning } from '../../platform/http/schemas.js';
import type { KeyRules } from './key-rules.js';
import type { KeyOrigin } from './key.entity.js';

export const SECRET_ENCODINGS = ['utf8', 'hex', 'base64'] as const;
export type SecretEncoding = (typeof SECRET_ENCODINGS)[number];

export const MAX_SECRET_BYTES = 1024;

export const SecretField = (): PropertyDecorator =>
  SecretText({
    description: 'A secret to import, kept exactly and never echoed. Without it, Keyloft generates one.',
  });

export const SecretEncodingField = (): PropertyDecorator =>
  Choice(SECRET_ENCODINGS, {
    description: 'How `secret` is written, in the request or in the response. `utf8` unless given.',
  });

export interface SecretFields {
  secret?: string;
  secretEncoding?: SecretEncoding;
}

export interface NewSecret {
  secret: Secret;
  origin: KeyOrigin;
  /** What the response shows: nothing for an import */
  shown: SecretFields;
  warnings: Warning[];
}

/** 256 random bits as base64url text. The text is the secret, so it can be pasted wherever one is asked for. */
export const generateSecret = (): Secret => Secret.from(randomBytes(32).toString('base64url'));

/** A secret as a response shows it. Bytes that are not text come as base64 unless an encoding is asked for. */
export function showSecret(secret: Secret, asked: SecretEncoding | undefined): Required<SecretFields> {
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

function decode(text: string, encoding: SecretEncoding): Buffer | undefined {
  if (encoding === 'utf8') return text.isWellFormed() ? Buffer.from(text) : undefined;
  return encoding === 'hex' ? decodeHex(text) : decodeBase64(text);
}

export function newSecret({ secret: text, secretEncoding }: SecretFields): NewSecret {
  if (text === undefined) {
    const secret = generateSecret();
    return { secret, origin: 'generated', shown: showSecret(secret, secretEncoding), warnings: [] };
  }
  const bytes = decode(text, secretEncoding ?? 'utf8');
  if (!bytes) throw invalid(`secret is not valid ${secretEncoding ?? 'utf8'}.`);
  if (bytes.length === 0 || bytes.length > MAX_SECRET_BYTES)
    throw invalid('secret must be 1 to 1,024 bytes.');
  return { secret: Secret.from(bytes), origin: 'imported', shown: {}, warnings: importWarnings(bytes) };
}

export function secretWarnings({ origin, warnings }: NewSecret, { onGenerated }: KeyRules): Warning[] {
  return origin === 'generated' && onGenerated ? [onGenerated] : warnings;
}
