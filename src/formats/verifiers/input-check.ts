import { badInput, quote } from '../errors.js';
import { isJsonObject } from '../json.js';

interface SchemaFault {
  instancePath: string;
  keyword: string;
  params: Record<string, unknown>;
  message?: string;
}

/** A schema as Ajv compiles it: at run time for a node, and ahead of time for the client. */
export interface Validator {
  (input: unknown): boolean;
  errors?: SchemaFault[] | null;
}

function describe({ instancePath, keyword, params, message = 'is not valid' }: SchemaFault): string {
  const path = instancePath.slice(1).replaceAll('/', '.');
  const field = /^[\w.]*$/.test(path) ? path : quote(path);
  if (keyword === 'additionalProperties') return `Unknown field ${quote(String(params.additionalProperty))}.`;
  if (keyword === 'required') return `${String(params.missingProperty)} is required.`;
  if (keyword === 'enum') return `${field} must be one of ${(params.allowedValues as string[]).join(', ')}.`;
  if (keyword === 'type' && path === '') return 'The input must be a JSON object.';
  if (keyword === 'type') return `${field} must be of type ${[params.type].flat().join(' or ')}.`;
  return `${field} ${message.replace('NOT', 'not')}.`;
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

/**
 * Returns the input if it fits the schema, and otherwise throws an error that names the field.
 * An optional field that is null, as many languages write "nothing", is left out first.
 */
export function checkedInput(
  validate: Validator,
  optional: ReadonlySet<string>,
  given: unknown = {},
): unknown {
  const input = withoutNulls(given, optional);
  if (validate(input)) return input;
  throw badInput(validate.errors?.[0] ? describe(validate.errors[0]) : 'The input is not valid.');
}
