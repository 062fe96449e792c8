import { Choice, SecretText } from '../../platform/http/fields.js';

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
