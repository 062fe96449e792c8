import { existsSync, readFileSync } from 'node:fs';

// Built files lie one folder deeper than their sources.
const fromSource = new URL('../../../', import.meta.url);
export const PACKAGE_ROOT = existsSync(new URL('package.json', fromSource))
  ? fromSource
  : new URL('../', fromSource);

export const VERSION = (
  JSON.parse(readFileSync(new URL('package.json', PACKAGE_ROOT), 'utf8')) as { version: string }
).version;
