import { Type, type TObject, type TProperties, type TSchema } from '@sinclair/typebox';
import { ErrorCodeSchema, named, nullable, string, WARNINGS } from '../../platform/http/schemas.js';

const MAX_BATCH = 1000;

const keyVersion = nullable(Type.Integer({ description: 'Null for a public portal.' }));

export const SIGNED = { token: string('…'), keyVersion, ...WARNINGS };
export const VALID = { valid: Type.Literal(true), keyVersion, ...WARNINGS };

export const PROBE = {
  keyVersion: Type.Optional(
    Type.Integer({
      minimum: 1,
      description:
        'A staged key to sign with, to try it at the other side. It needs the action `rotate` too.',
    }),
  ),
};

export const TOKEN_INPUT = {
  token: Type.Optional(
    Type.String({ description: 'The token. A missing one, or one over 8 KiB, is `malformed`.' }),
  ),
};

export const TOKEN_OR_URL = {
  ...TOKEN_INPUT,
  url: Type.Optional(
    Type.String({
      description:
        'A whole URL, or its path and query, in place of the token and the fields that it carries.',
    }),
  ),
};

/** A request body, which refuses unknown fields. */
export const input = <T extends TProperties>(title: string, properties: T, example: object): TObject<T> =>
  named(title, properties, { additionalProperties: false, examples: [example] });

const error = Type.Object({ code: ErrorCodeSchema, detail: string('user is required.') });
export const SignItemError = named('SignItemError', { error });
export const VerifyItemError = named('VerifyItemError', { valid: Type.Literal(false), error });

export function anyOf(outcomes: TSchema[]): TSchema {
  return Type.Unsafe({ anyOf: outcomes });
}

export function batchOf(item: TSchema): TObject {
  return Type.Object({ items: Type.Array(item, { maxItems: MAX_BATCH }) }, { additionalProperties: false });
}

export function resultsOf(...outcomes: TSchema[]): TObject {
  return Type.Object({ results: Type.Array(anyOf(outcomes), { description: 'In the order of the items.' }) });
}
