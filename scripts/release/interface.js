import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { ADMIN_KEY, builtFiles, mainOf, readJson, withFolder, withNode } from './checkout.js';
import { exportsOf } from './exports.js';
import { shapesOf } from './shapes.js';

// These are read only on a terminal, or by a user other than root, so they are looked for in the code.
const CONVENTIONS = ['NO_COLOR', 'XDG_DATA_HOME'];

function conventionsOf(checkout) {
  const code = builtFiles(checkout)
    .map(({ code }) => code)
    .join('\n');
  return CONVENTIONS.filter((name) => code.includes(`env.${name}`) || code.includes(`'${name}'`));
}

/** Keyloft's own metrics, each with its type and its labels. */
async function metricsOf(api) {
  await api.post('/v1/portals', { name: 'measured', portalId: '1' });
  await api.post('/v1/portals/measured/sign', { user: 'ada' });
  const text = String(await api.get('/metrics'));
  const metrics = [...text.matchAll(/^# TYPE (keyloft_\w+) (\w+)/gm)].map(([, name, type]) => {
    const sample = new RegExp(`^${name}(?:_bucket)?{(.*)}`, 'm').exec(text)?.[1] ?? '';
    return [name, { type, labels: sample.match(/\w+(?==")/g) ?? [] }];
  });
  return Object.fromEntries(metrics);
}

/** What shows when a node and a command run. */
function observe(checkout, env) {
  return withFolder(async (folder) => {
    const probe = (name) => ({
      NODE_OPTIONS: `--import=${new URL('probe.js', import.meta.url).href}`,
      PROBE_FILE: join(folder, name),
    });
    const nodeEnv = { KEYLOFT_DATA_DIR: join(folder, 'data'), ...env, ...probe('node') };
    const metrics = await withNode(checkout, nodeEnv, async (api) => {
      await promisify(execFile)(process.execPath, [mainOf(checkout), 'portal', 'list'], {
        env: { KEYLOFT_URL: api.url, KEYLOFT_API_KEY: ADMIN_KEY, ...probe('command') },
      });
      return metricsOf(api);
    });
    const [node, command] = [readJson(folder, 'node'), readJson(folder, 'command')];
    const variables = new Set([...node.variables, ...command.variables, ...conventionsOf(checkout)]);
    return { commands: command.commands, variables: [...variables].sort(), metrics };
  });
}

/** The SHA-256 of each migration's source. */
export function migrationsOf(checkout) {
  const folder = join(checkout, 'migrations');
  const checksum = (file) =>
    createHash('sha256')
      .update(readFileSync(join(folder, file)))
      .digest('hex');
  const files = readdirSync(folder).filter((file) => /^\d/.test(file));
  return Object.fromEntries(files.map((file) => [file, checksum(file)]));
}

/** All that a program can rely on in a built checkout. `env` may name an empty database, in place of an embedded one. */
export async function interfaceOf(checkout, env = {}) {
  const document = readJson(checkout, 'openapi.json');
  return {
    migrations: migrationsOf(checkout),
    errorCodes: document.components.schemas.ErrorCode.enum,
    ...(await observe(checkout, env)),
    exports: await exportsOf(checkout),
    ...shapesOf(document),
  };
}
