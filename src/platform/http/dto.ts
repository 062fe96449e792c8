import 'reflect-metadata';
import type { TSchema } from '@sinclair/typebox';
import { validateSync } from 'class-validator';
import { isJsonObject, type JsonObject } from '../../formats/json.js';
import { invalid, quote } from '../errors/keyloft-error.js';

export type DtoClass<T extends object = object> = new () => T;

export interface FieldRule {
  schema: object;
  /** The default in a DTO that `takeInitialValues`. In any other, a field that is left out stays as it is. */
  initial?: unknown;
  /** Turns a nested object into its DTO. */
  convert?: (value: unknown, at: string) => unknown;
  /** Reads the field from the text of a query or path. */
  fromText?: (text: string) => unknown;
}

interface Shape {
  title?: string;
  required: readonly string[];
  example?: object;
}

const FIELDS = Symbol('fields');
const INITIAL = Symbol('initial');
const SHAPE = Symbol('shape');

const fieldsOf = (prototype: object): Map<string, FieldRule> =>
  (Reflect.getMetadata(FIELDS, prototype) as Map<string, FieldRule> | undefined) ??
  new Map<string, FieldRule>();

const shapeOf = (dto: DtoClass): Shape =>
  (Reflect.getMetadata(SHAPE, dto) as Shape | undefined) ?? { required: [] };

export function addField(prototype: object, name: string, rule: FieldRule): void {
  Reflect.defineMetadata(FIELDS, new Map(fieldsOf(prototype)).set(name, rule), prototype);
}

export function takeInitialValues(prototype: object): void {
  Reflect.defineMetadata(INITIAL, true, prototype);
}

function initialValuesOf(dto: DtoClass): JsonObject {
  const prototype = dto.prototype as object;
  const fields = Reflect.hasMetadata(INITIAL, prototype) ? [...fieldsOf(prototype)] : [];
  return Object.fromEntries(
    fields.flatMap(([name, { initial }]) => (initial === undefined ? [] : [[name, initial]])),
  );
}

/**
 * Names a DTO in the OpenAPI document and lists the fields that it requires. All others are optional, so a
 * registration can extend the DTO that changes the same settings.
 */
export function Dto(title: string, required: readonly string[] = [], example?: object): ClassDecorator {
  return (dto) => {
    Reflect.defineMetadata(SHAPE, { title, required, example } satisfies Shape, dto);
  };
}

export function schemaOfDto(dto: DtoClass): TSchema {
  const { title, required, example } = shapeOf(dto);
  const fields = [...fieldsOf(dto.prototype as object)];
  const initial = initialValuesOf(dto);
  return {
    title,
    type: 'object',
    properties: Object.fromEntries(
      fields.map(([name, rule]) => [
        name,
        name in initial ? { ...rule.schema, default: initial[name] } : rule.schema,
      ]),
    ),
    ...(required.length > 0 && { required }),
    additionalProperties: false,
    ...(example && { examples: [example] }),
  } as object as TSchema;
}

/** Builds a DTO from untrusted input, or throws an error that names the field. */
export function parseDto<T extends object>(
  dto: DtoClass<T>,
  input: unknown,
  place: 'body' | 'query' | 'path',
  at = '',
): T {
  if (!isJsonObject(input)) throw invalid(`${at.slice(0, -1) || 'The body'} must be a JSON object.`);
  const fields = fieldsOf(dto.prototype as object);
  const parsed = Object.assign(new dto(), initialValuesOf(dto));
  for (const [name, given] of Object.entries(input)) {
    const rule = fields.get(name);
    // A path also holds the owner's name, which the owner's lookup checks.
    if (!rule && place === 'path') continue;
    if (!rule)
      throw invalid(`Unknown ${place === 'query' ? 'query parameter' : 'field'} ${quote(at + name)}.`);
    const value =
      place !== 'body' && rule.fromText && typeof given === 'string' ? rule.fromText(given) : given;
    Object.assign(parsed, {
      [name]: rule.convert && value !== null ? rule.convert(value, at + name) : value,
    });
  }
  const missing = shapeOf(dto).required.filter((name) => input[name] === undefined);
  const faults = validateSync(parsed, {
    skipUndefinedProperties: true,
    stopAtFirstError: true,
    forbidUnknownValues: false,
  });
  const messages = [
    ...missing.map((name) => `${name} is required`),
    ...faults.flatMap((fault) => Object.values(fault.constraints ?? {})),
  ];
  if (messages.length > 0) throw invalid(`${messages.map((message) => at + message).join('; ')}.`);
  return parsed;
}
