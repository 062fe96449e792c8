import { existsSync, readFileSync } from 'node:fs';
import { Ajv } from 'ajv';
import standalone from 'ajv/dist/standalone/index.js';
import { AJV_OPTIONS, optionalFields } from '../../src/core/tokens/input-check.js';
import { ROOT } from '../support/processes.js';

// Each function here writes one source file from the OpenAPI document.

const FIRST_RELEASE = JSON.parse(readFileSync(`${ROOT}test/releases/0.1.0/interface.json`, 'utf8'));

const operationsOf = ({ paths }) =>
  Object.entries(paths).flatMap(([path, item]) =>
    Object.entries(item).map(([method, operation]) => ({ path, method, ...operation })),
  );

const nameIn = (reference) => reference.$ref?.split('/').at(-1);

export function routesSource(document) {
  const routes = operationsOf(document).map(({ operationId, method, path, responses }) => {
    const [answerType = ''] = Object.keys((responses[200] ?? responses[201])?.content ?? {});
    return `  '${operationId}': ['${method.toUpperCase()}', '${path}', '${answerType}'],\n`;
  });
  const marks = operationsOf(document).flatMap(({ operationId, responses }) => {
    const schema = (responses[200] ?? responses[201])?.content?.['application/json']?.schema;
    return schema ? `  '${operationId}': ${JSON.stringify(marksOf(schema, document))},\n` : [];
  });
  const keyless = operationsOf(document).filter(({ security }) => security.length === 0);
  return `export const ROUTES = {\n${routes.join('')}} as const;

export const KEYLESS: readonly string[] = ${JSON.stringify(keyless.map(({ operationId }) => operationId))};

export const MARKS = {\n${marks.join('')}} as const;\n`;
}

/** What tells an answer from another server's JSON: two fields that it has had since the first release. */
function marksOf(schema, document, released?) {
  const name = nameIn(schema);
  if (name) return marksOf(document.components.schemas[name], document, FIRST_RELEASE.schemas[name]);
  const variants = schema.anyOf ?? schema.oneOf;
  if (variants) return variants.flatMap((variant) => marksOf(variant, document));
  const onlyValue = (field) => field.const ?? (field.enum?.length === 1 ? field.enum[0] : null);
  const fields = (schema.required ?? []).filter((field) => !released || field in released).slice(0, 2);
  return [Object.fromEntries(fields.map((field) => [field, onlyValue(schema.properties[field])]))];
}

/** A kind with routes of its own has a class for them in src/client/kinds. */
export function shortcutsSource(document) {
  const kinds = operationsOf(document)
    .filter(({ operationId }) => operationId.endsWith('.register'))
    .map(({ tags: [kind], requestBody }) => {
      const title = nameIn(requestBody.content['application/json'].schema).replace('Registration', '');
      const noun = title.toLowerCase();
      const own = existsSync(`${ROOT}src/client/kinds/${noun}.ts`);
      return { kind, noun, own, client: own ? `${title}Client` : `OwnerClient<'${kind}'>` };
    });
  const each = (list, line) => list.map((item) => `${line(item)}\n`).join('');
  const classes = kinds.filter(({ own }) => own);
  return `import type { Kind } from './contract.js';
${each(classes, ({ noun, client }) => `import { ${client} } from './kinds/${noun}.js';`)}import * as shared from './owner.js';
import type { Transport } from './transport.js';

export class KindShortcuts {
${each(kinds, ({ kind }) => `  readonly ${kind}: shared.OwnersClient<'${kind}'>;`)}
  constructor(protected readonly api: Transport) {
${each(kinds, ({ kind }) => `    this.${kind} = new shared.OwnersClient(api, '${kind}');`)}  }
${each(kinds, ({ kind, noun, own, client }) => {
  const type = own ? client : `shared.${client}`;
  return `\n  ${noun}(name: string): ${type} {\n    return new ${type}(this.api, '${kind}', name);\n  }`;
})}
  /** For code that works on any kind. */
  owner<K extends Kind>(kind: K, name: string): shared.OwnerClient<K> {
    const clients: Partial<Record<string, unknown>> = { ${classes.map(({ kind, client }) => `${kind}: ${client}`).join(', ')} };
    return new ((clients[kind] ?? shared.OwnerClient) as typeof shared.OwnerClient<K>)(this.api, kind, name);
  }
}
`;
}

function typeOf(name, { type, format, additionalProperties }) {
  const types = [type].flat();
  if (type === 'boolean') return 'switch';
  if (types[0] === 'integer') return name.endsWith('Seconds') ? 'duration' : 'integer';
  if (format === 'date-time') return 'deadline';
  if (types.includes('array')) return 'list';
  if (type === 'object') return additionalProperties === true ? 'json' : 'pairs';
  return undefined;
}

function fieldOf(name, schema, required, nullIsAbsent) {
  const value = schema.anyOf?.[0] ?? schema;
  return {
    help: (schema.description ?? '').replaceAll('`', '').replace(/\.$/, ''),
    type: typeOf(name, value),
    choices: value.enum,
    default: schema.default ?? undefined,
    // Where null only means absent, there is nothing for "none" to clear: it may be a user's name.
    nullable: (!nullIsAbsent && schema.anyOf?.some(({ type }) => type === 'null')) || undefined,
    required: required || undefined,
    example: required && typeof schema.examples?.[0] === 'string' ? schema.examples[0] : undefined,
  };
}

export function requestsSource({ components: { schemas } }) {
  const requests = Object.entries(schemas)
    .filter(([, { additionalProperties, properties }]) => additionalProperties === false && properties)
    .map(([title, { properties, required = [], 'x-null-means-absent': nullIsAbsent }]) => {
      const names = [...new Set([...required, ...Object.keys(properties)])];
      const fields = names.map(
        (name) =>
          `    ${name}: ${JSON.stringify(fieldOf(name, properties[name], required.includes(name), nullIsAbsent))},\n`,
      );
      return `  ${title}: {\n${fields.join('')}  },\n`;
    });
  return `export const REQUESTS = {\n${requests.join('')}} as const;

export const REFUSALS = ${JSON.stringify(schemas.VerifyCode['x-enumDescriptions'], null, 2)};
`;
}

/** The checks that a node makes before it calls a verifier, compiled so that `hold()` needs no Ajv. */
export function inputsSource(schemes) {
  const ajv = new Ajv({ ...AJV_OPTIONS, code: { source: true, esm: true, lines: true } });
  const isNote = (name, value) =>
    name === 'examples' || (['title', 'description'].includes(name) && typeof value === 'string');
  const names = {};
  const check = (name, schema) => {
    const bare = JSON.stringify(schema, (field, value) => (isNote(field, value) ? undefined : value));
    ajv.addSchema(JSON.parse(bare), (names[name] = name));
    return `{ validate: ${name}, optional: new Set(${JSON.stringify(optionalFields(schema).map(([field]) => field))}) }`;
  };
  const kinds = schemes
    .toSorted((a, b) => a.kind.localeCompare(b.kind))
    .map(({ kind, schemas, forwardAuth }) => {
      const auth =
        forwardAuth &&
        `{ query: ${check(`${kind}Query`, forwardAuth.query)}, safeMethodsOnly: ${forwardAuth.safeMethodsOnly} }`;
      return `  ${kind}: { verify: ${check(`${kind}Verify`, schemas.verify)}, auth: ${auth} },\n`;
    });
  const code = standalone(ajv, names)
    .replace('"use strict";', '')
    .replace(/^export const (\w+) = (\w+);/gm, 'const $1 = $2;');
  if (code.includes('require(')) throw new Error("A schema uses a keyword that needs Ajv's own code.");
  return `// @ts-nocheck
import type { Kind } from '../contract.js';
import type { InputRules } from './inputs.js';
${code}
export const INPUTS: Record<Kind, InputRules> = {\n${kinds.join('')}};\n`;
}
