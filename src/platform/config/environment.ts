import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { SetupError } from '../errors/setup-error.js';
import { readSecretFile } from './secret-file.js';

export type Environment = Record<string, string | undefined>;

/** An empty variable counts as unset, which is how Compose and systemd pass one that has no value. */
export function variable(env: Environment, name: string): string | undefined {
  return env[name] === '' ? undefined : env[name];
}

export function wholeNumber(
  env: Environment,
  name: string,
  range: { min: number; max: number; fallback: number },
): number {
  const text = variable(env, name);
  if (text === undefined) return range.fallback;
  const value = /^\d+$/.test(text) ? Number(text) : NaN;
  if (value >= range.min && value <= range.max) return value;
  throw new SetupError(`${name} must be a whole number from ${range.min} to ${range.max}.`);
}

export function choice<const Value extends string>(
  env: Environment,
  name: string,
  values: readonly Value[],
): Value | undefined {
  const text = variable(env, name);
  const value = values.find((candidate) => candidate === text);
  if (text === value) return value;
  throw new SetupError(`${name} must be one of ${values.join(', ')}.`);
}

/** A secret from the variable itself or from the file that its `_FILE` form names. */
export async function secretVariable(env: Environment, name: string): Promise<string | undefined> {
  const file = variable(env, `${name}_FILE`);
  if (file === undefined) return variable(env, name);
  if (variable(env, name) !== undefined) throw new SetupError(`Set ${name} or ${name}_FILE, not both.`);
  const text = await readSecretFile(file, `${name}_FILE`);
  if (text) return text;
  // Not the value: it may be the secret itself, put in the wrong variable.
  throw new SetupError(
    `The file that ${name}_FILE names ${text === undefined ? 'does not exist' : 'is empty'}.`,
  );
}

export function dataDirOf(env: Environment): string {
  const chosen = variable(env, 'KEYLOFT_DATA_DIR');
  if (chosen !== undefined) return resolve(chosen);
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Application Support', 'keyloft');
  // Postgres runs as another user under root, and could not reach into root's home.
  if (process.getuid?.() === 0) return '/var/lib/keyloft';
  return join(variable(env, 'XDG_DATA_HOME') ?? join(homedir(), '.local', 'share'), 'keyloft');
}

export function addressOf(env: Environment): { host: string; port: number } {
  return {
    host: variable(env, 'KEYLOFT_HOST') ?? '127.0.0.1',
    port: wholeNumber(env, 'KEYLOFT_PORT', { min: 0, max: 65535, fallback: 7380 }),
  };
}

/** The URL at which a service that listens on this address is reached from the same machine. */
export function localUrl(host: string, port: number, tls: boolean): string {
  const reachable = host === '0.0.0.0' ? '127.0.0.1' : host === '::' ? '::1' : host;
  return `${tls ? 'https' : 'http'}://${reachable.includes(':') ? `[${reachable}]` : reachable}:${port}`;
}

export const adminKeyFile = (dataDir: string): string => join(dataDir, 'admin.key');
export const rootKeyFile = (dataDir: string): string => join(dataDir, 'root.key');
