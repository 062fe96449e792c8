import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ADMIN_KEY } from './api.js';
import { holdersOf } from './holders.js';
import { keyloft, scratchFolder } from './processes.js';

/** A folder in which `keyloft sync` keeps the file `keys` for one owner. */
export function placeFor(node, owner) {
  const folder = scratchFolder();
  const path = (name = 'keys') => join(folder, name);
  const start = (flags = [], env = {}) =>
    keyloft(
      ['sync', owner.label, '--to', 'keys', '--holder', 'agent', ...flags],
      { KEYLOFT_URL: node.url, KEYLOFT_API_KEY: ADMIN_KEY, ...env },
      { cwd: folder },
    );
  return {
    folder,
    path,
    start,
    once: (...flags) => start(['--once', ...flags]).ended,
    read: (name?) => (existsSync(path(name)) ? readFileSync(path(name), 'utf8') : undefined),
    holder: async () => (await holdersOf(node.api, owner))[0],
  };
}
