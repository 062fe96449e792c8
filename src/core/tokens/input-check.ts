import { Type, type TObject, type TSchema } from '@sinclair/typebox';
import { Ajv } from 'ajv';
import { checkedInput, type Validator } from '../../formats/verifiers/input-check.js';

// Unlike Fastify's defaults, this one coerces no type and drops no unknown field.
export const AJV_OPTIONS = { allowUnionTypes: true, logger: false, validateSchema: false } as const;
const ajv = new Ajv(AJV_OPTIONS);

export function optionalFields(schema: TSchema): [string, TSchema][] {
  const { properties = {}, required = [] } = schema as Partial<TObject>;
  return Object.entries(properties).filter(([name]) => !required.includes(name));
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

/** A function that returns its input if that fits the schema, and otherwise throws an error that names the field. */
export function inputCheck<T>(schema: TSchema): (input: unknown) => T {
  // Compiled at first use, which keeps the start quick.
  let validate: Validator | undefined;
  const optional = new Set(optionalFields(schema).map(([name]) => name));
  return (given) => checkedInput((validate ??= ajv.compile(schema)), optional, given) as T;
}
