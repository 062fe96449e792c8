import type { TSchema } from '@sinclair/typebox';
import { Ajv, type ErrorObject, type ValidateFunction } from 'ajv';
import { invalid, quote } from '../../platform/errors/keyloft-error.js';

// Unlike Fastify's defaults, this one coerces no type and drops no unknown field.
const ajv = new Ajv({ allowUnionTypes: true, logger: false, validateSchema: false });

function describe({ instancePath, keyword, params, message = 'is not valid' }: ErrorObject): string {
  const path = instancePath.slice(1).replaceAll('/', '.');
  const field = /^[\w.]*$/.test(path) ? path : quote(path);
  if (keyword === 'additionalProperties') return `Unknown field ${quote(String(params.additionalProperty))}.`;
  if (keyword === 'required') return `${String(params.missingProperty)} is required.`;
  if (keyword === 'enum') return `${field} must be one of ${(params.allowedValues as string[]).join(', ')}.`;
  if (keyword === 'type' && path === '') return 'The input must be a JSON object.';
  if (keyword === 'type') return `${field} must be of type ${[params.type].flat().join(' or ')}.`;
  return `${field} ${message.replace('NOT', 'not')}.`;
}

/** A function that returns its input if that fits the schema, and otherwise throws an error that names the field. */
export function inputCheck<T>(schema: TSchema): (input: unknown) => T {
  // Compiled at first use, which keeps the start quick.
  let validate: ValidateFunction<T> | undefined;
  return (input = {}) => {
    validate ??= ajv.compile<T>(schema);
    if (validate(input)) return input;
    throw invalid(validate.errors?.[0] ? describe(validate.errors[0]) : 'The input is not valid.');
  };
}
