import { Type, type Static } from '@sinclair/typebox';
import { input, PROBE, SIGNED, TOKEN_OR_URL, VALID } from '../../core/tokens/token-schemas.js';
import { MAX_PARAMETERS } from '../../formats/urls/request-url.js';
import type { Parameters } from '../../formats/verifiers/hashed-values.js';
import { named, oneOf, string } from '../../platform/http/schemas.js';

const TOKEN = '82bb6e7f675a8d872688cb593a64f615b37f88478d7fed8705496d3e7a1c2699';
const REQUEST = { endpoint: 'helloworld', parameters: { foo: 'abc', long: 'def' } };

// A larger integer has already lost digits in JSON.parse.
const SAFE = { minimum: -Number.MAX_SAFE_INTEGER, maximum: Number.MAX_SAFE_INTEGER };

export const ENVIRONMENTS = ['live', 'preview'] as const;

const endpoint = Type.String({ description: "The endpoint's name." });

const FIELDS = {
  parameters: Type.Optional(
    Type.Unsafe<Parameters>({
      type: 'object',
      maxProperties: MAX_PARAMETERS,
      additionalProperties: {
        type: ['string', 'integer', 'array'],
        ...SAFE,
        items: { type: ['string', 'integer'], ...SAFE },
      },
      description: "The request's parameters, by name. One may have several values.",
    }),
  ),
  environment: Type.Optional(
    oneOf(ENVIRONMENTS, { description: 'The OpenEndpoints environment.', default: 'live' }),
  ),
};

export const SignApplication = input('SignApplication', { endpoint, ...FIELDS, ...PROBE }, REQUEST);
export type SignApplication = Static<typeof SignApplication>;

export const SignedApplication = named('SignedApplication', {
  ...SIGNED,
  token: string(TOKEN),
  parameters: Type.Unsafe<Record<string, string | string[]>>({
    type: 'object',
    additionalProperties: { anyOf: [{ type: 'string' }, { type: 'array', items: { type: 'string' } }] },
    description:
      'What to send with the hash: the given parameters, and the timestamp if the endpoint has one.',
    examples: [REQUEST.parameters],
  }),
  url: Type.Optional(
    string(
      `https://endpoints.example.com/forms/helloworld?foo=abc&long=def&hash=${TOKEN}`,
      'If the application has a `baseUrl`.',
    ),
  ),
});
export type SignedApplication = Static<typeof SignedApplication>;

export const VerifyApplication = input(
  'VerifyApplication',
  { ...TOKEN_OR_URL, endpoint: Type.Optional(endpoint), ...FIELDS },
  { token: TOKEN, ...REQUEST },
);
export type VerifyApplication = Static<typeof VerifyApplication>;

export const ValidApplication = named('ValidApplication', {
  ...VALID,
  endpoint: string('helloworld'),
  environment: oneOf(ENVIRONMENTS),
  parameters: Type.Unsafe<Record<string, string>>({
    type: 'object',
    additionalProperties: { type: 'string' },
    description: 'Only the hashed ones, as they were hashed: with defaults filled in and repeats joined.',
    examples: [REQUEST.parameters],
  }),
});
export type ValidApplication = Static<typeof ValidApplication>;
