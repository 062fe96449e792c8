import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { SetupError } from '../errors/setup-error.js';
import { readSecretFile } from './secret-file.js';
import { badValue, slipIn } from './slips.js';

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
  throw badValue(`${name} must be a whole number from ${range.min} to ${range.max}.`, name, text);
}

export function choice<const Value extends string>(
  env: Environment,
  name: string,
  values: readonly Value[],
): Value | undefined {
  const text = variable(env, name);
  const value = values.find((candidate) => candidate === text);
  if (text === undefined || value !== undefined) return value;
  throw badValue(`${name} must be one of ${values.join(', ')}.`, name, text);
}

/** A secret from the variable itself or from the file that its `_FILE` form names. */
export async function secretVariable(env: Environment, name: string): Promise<string | undefined> {
  const file = variable(env, `${name}_FILE`);
  if (file === undefined) return variable(env, name);
  if (variable(env, name) !== undefined) throw new SetupError(`Set ${name} or ${name}_FILE, not both.`);
  const text = await readSecretFile(file, `${name}_FILE`);
  if (text) return text;
  // Not the value: it may be the secret itself, put in the wrong variable.
  throw badValue(
    `The file that ${name}_FILE names ${text === undefined ? 'does not exist' : 'is empty'}.`,
    `${name}_FILE`,
    file,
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

/** The variable that decided the data folder, if one did, with its value. */
export function dataDirSetting(env: Environment): Environment {
  if (dataDirOf(env) === dataDirOf({})) return {};
  const name = variable(env, 'KEYLOFT_DATA_DIR') === undefined ? 'XDG_DATA_HOME' : 'KEYLOFT_DATA_DIR';
  return { [name]: env[name] };
}

/** What Kubernetes puts in KEYLOFT_PORT, in every pod beside a Service named `keyloft`. */
const SERVICE_LINK = /^(tcp|udp|sctp):\/\//;

export function addressOf(env: Environment): { host: string; port: number } {
  const host = variable(env, 'KEYLOFT_HOST') ?? '127.0.0.1';
  if (slipIn('KEYLOFT_HOST', host))
    throw badValue('KEYLOFT_HOST must be an address or a host name.', 'KEYLOFT_HOST', host);
  const ports = { min: 0, max: 65535, fallback: 7380 };
  return {
    host,
    port: SERVICE_LINK.test(env.KEYLOFT_PORT ?? '')
      ? ports.fallback
      : wholeNumber(env, 'KEYLOFT_PORT', ports),
  };
}

/** The URL at which a service that listens on this address is reached from the same machine. */
export function localUrl(host: string, port: number, tls: boolean): string {
  const reachable = host === '0.0.0.0' ? '127.0.0.1' : host === '::' ? '::1' : host;
  return `${tls ? 'https' : 'http'}://${reachable.includes(':') ? `[${reachable}]` : reachable}:${port}`;
}

export const adminKeyFile = (dataDir: string): string => join(dataDir, 'admin.key');
export const rootKeyFile = (dataDir: string): string => join(dataDir, 'root.key');
