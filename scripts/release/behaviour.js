import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { builtFiles, readJson, withFolder, withNode } from './checkout.js';
import { outcomesOf } from './outcomes.js';

/** Found by what it exports, since modules move between releases. */
function moduleWith(checkout, name) {
  const exported = new RegExp(`^export (const|(async )?function) ${name}\\b`, 'm');
  const found = builtFiles(checkout).find(({ code }) => exported.test(code));
  if (!found) throw new Error(`No module of ${checkout} exports ${name}.`);
  return pathToFileURL(found.file).href;
}

async function variableDefaults(checkout, variables) {
  const probe = fileURLToPath(new URL('settings-probe.js', import.meta.url));
  const args = [probe, moduleWith(checkout, 'readSettings'), ...variables];
  const { stdout } = await promisify(execFile)(process.execPath, args, { env: { HOME: '/home/ada' } });
  return JSON.parse(stdout);
}

/** By route, the default of each parameter and of each field of the body. */
function fieldDefaults({ paths, components }) {
  function defaultsIn(schema = {}, path) {
    if (schema.$ref) return defaultsIn(components.schemas[schema.$ref.split('/').at(-1)], path);
    return [
      ...('default' in schema ? [[path, schema.default]] : []),
      ...Object.entries(schema.properties ?? {}).flatMap(([name, part]) =>
        defaultsIn(part, `${path}.${name}`),
      ),
      ...(schema.items ? defaultsIn(schema.items, `${path}[]`) : []),
      ...(schema.anyOf ?? schema.oneOf ?? []).flatMap((choice) => defaultsIn(choice, path)),
    ];
  }
  const routes = Object.entries(paths).flatMap(([path, item]) =>
    Object.entries(item).flatMap(([method, { parameters = [], requestBody }]) => {
      const defaults = [
        ...parameters.flatMap(({ in: place, name, schema }) => defaultsIn(schema, `${place} ${name}`)),
        ...defaultsIn(requestBody?.content['application/json']?.schema, 'body'),
      ];
      return defaults.length > 0 ? [[`${method.toUpperCase()} ${path}`, Object.fromEntries(defaults)]] : [];
    }),
  );
  return Object.fromEntries(routes);
}

/** What a program relies on without naming it: statuses and defaults. `env` is as for `interfaceOf`. */
export async function behaviourOf(checkout, variables, env = {}) {
  const document = readJson(checkout, 'openapi.json');
  return {
    statuses: (await import(moduleWith(checkout, 'STATUS_OF'))).STATUS_OF,
    variableDefaults: await variableDefaults(checkout, variables),
    fieldDefaults: fieldDefaults(document),
    ...(await withFolder((folder) =>
      withNode(checkout, { KEYLOFT_DATA_DIR: join(folder, 'data'), ...env }, (api) =>
        outcomesOf(api, document),
      ),
    )),
  };
}
