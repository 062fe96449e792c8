import { Choice, SecretText, Text } from '../../platform/http/fields.js';

export const SECRET_ENCODINGS = ['utf8', 'hex', 'base64'] as const;
export type SecretEncoding = (typeof SECRET_ENCODINGS)[number];

export const MAX_SECRET_BYTES = 1024;

export const SecretField = (): PropertyDecorator =>
  SecretText({
    description:
      'A secret to import, kept exactly and never echoed. For an issuer with a key pair, the private key as PEM or JWK. Without it, Keyloft generates one.',
  });

export const SecretEncodingField = (): PropertyDecorator =>
  Choice(SECRET_ENCODINGS, {
    description: 'How `secret` is written, in the request or in the response. `utf8` unless given.',
  });

export const KID = { pattern: /^[ -~]{1,128}$/, says: 'up to 128 printable ASCII characters' };

export const KidField = (): PropertyDecorator =>
  Text({
    description: "For an issuer: the key's ID, to keep the one that it has. Keyloft makes one unless given.",
    rule: KID,
  });

export interface SecretFields {
  secret?: string;
  secretEncoding?: SecretEncoding;
  kid?: string;
}

export type ShownSecret = Required<Omit<SecretFields, 'kid'>>;
