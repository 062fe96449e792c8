// A short form of an OpenAPI document. A shape is one of:
//   "integer | null", "'asc' | 'desc'", "Grant"   types, literals and the names of schemas
//   { "name": shape, "limit?": shape }            an object, where ? marks what is not required
//   { "[]": shape }, { "*?": shape }              an array, and an object with any keys
//   [shape, shape]                                either

const mapValues = (object, change) =>
  Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value)]));

const field = (name, required, shape) => [required ? name : `${name}?`, shape];

function either(shapes) {
  if (shapes.length === 1) return shapes[0];
  return shapes.every((shape) => typeof shape === 'string') ? shapes.join(' | ') : shapes;
}

function shapeOf(schema) {
  if (schema.$ref) return schema.$ref.split('/').at(-1);
  if (schema.allOf) throw new Error('allOf has no short form yet.');
  const choices = schema.anyOf ?? schema.oneOf;
  if (choices) return either(choices.map(shapeOf));
  const values = 'const' in schema ? [schema.const] : schema.enum;
  if (values) return either(values.map((value) => (typeof value === 'string' ? `'${value}'` : `${value}`)));
  return either([schema.type ?? 'any'].flat().map((type) => shapeOfType(type, schema)));
}

function shapeOfType(type, { items = {}, properties = {}, required = [], additionalProperties }) {
  if (type === 'array') return { '[]': shapeOf(items) };
  if (type !== 'object') return type;
  return Object.fromEntries([
    ...Object.entries(properties).map(([name, part]) => field(name, required.includes(name), shapeOf(part))),
    ...(typeof additionalProperties === 'object' ? [['*?', shapeOf(additionalProperties)]] : []),
  ]);
}

const contentOf = (content = {}, required = true) =>
  Object.entries(content).map(([type, { schema = {} }]) => field(type, required, shapeOf(schema)));

function routeOf({ parameters = [], requestBody, responses }) {
  const takes = [
    ...parameters
      .filter((parameter) => parameter.in !== 'path')
      .map(({ in: place, name, required, schema }) => field(`${place} ${name}`, required, shapeOf(schema))),
    ...contentOf(requestBody?.content, requestBody?.required === true),
  ];
  const answers = mapValues(responses, ({ $ref, content, headers = {} }) =>
    $ref
      ? shapeOf({ $ref })
      : Object.fromEntries([
          ...contentOf(content),
          ...Object.entries(headers).map(([name, { required, schema = {} }]) =>
            field(`header ${name}`, required, shapeOf(schema)),
          ),
        ]),
  );
  return { takes: Object.fromEntries(takes), answers };
}

export function shapesOf({ paths, components }) {
  const routes = Object.entries(paths).flatMap(([path, item]) =>
    Object.entries(item).map(([method, operation]) => [
      `${method.toUpperCase()} ${path}`,
      routeOf(operation),
    ]),
  );
  return { routes: Object.fromEntries(routes), schemas: mapValues(components.schemas, shapeOf) };
}
