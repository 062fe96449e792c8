import { Type, type TObject, type TSchema } from '@sinclair/typebox';
import { Ajv, type ErrorObject, type ValidateFunction } from 'ajv';
import { isJsonObject } from '../../formats/json.js';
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

function optionalFields(schema: TSchema): [string, TSchema][] {
  const { properties = {}, required = [] } = schema as Partial<TObject>;
  return Object.entries(properties).filter(([name]) => !required.includes(name));
}

/** Copies only an input that holds a null, which few do. */
function withoutNulls(input: unknown, optional: ReadonlySet<string>): unknown {
  if (!isJsonObject(input)) return input;
  for (const field in input) {
    if (input[field] === null)
      return Object.fromEntries(
        Object.entries(input).filter(([name, value]) => value !== null || !optional.has(name)),
      );
  }
  return input;
}

/** The body that `inputCheck` accepts for this schema, for the OpenAPI document. */
export function allowingNull(schema: TSchema): TSchema {
  const widened = optionalFields(schema).map(([name, field]): [string, object] => {
    const { description, default: initial, examples, ...value } = field as Record<string, unknown>;
    return [name, { anyOf: [value, Type.Null()], description, default: initial, examples }];
  });
  if (widened.length === 0) return schema;
  const properties = { ...(schema as TObject).properties, ...Object.fromEntries(widened) };
  return { ...schema, properties, 'x-null-means-absent': true };
}

/**
 * A function that returns its input if that fits the schema, and otherwise throws an error that names the field.
 * An optional field that is null, as many languages write "nothing", is left out first.
 */
export function inputCheck<T>(schema: TSchema): (input: unknown) => T {
  // Compiled at first use, which keeps the start quick.
  let validate: ValidateFunction<T> | undefined;
  const optional = new Set(optionalFields(schema).map(([name]) => name));
  return (given = {}) => {
    const input = withoutNulls(given, optional);
    validate ??= ajv.compile<T>(schema);
    if (validate(input)) return input;
    throw invalid(validate.errors?.[0] ? describe(validate.errors[0]) : 'The input is not valid.');
  };
}
