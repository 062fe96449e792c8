import { hostname, networkInterfaces } from 'node:os';
import { Keyloft } from '../client/index.js';
import {
  addressOf,
  adminKeyFile,
  dataDirOf,
  dataDirSetting,
  localUrl,
  secretVariable,
  variable,
  type Environment,
} from '../platform/config/environment.js';
import { readSecretFile } from '../platform/config/secret-file.js';
import { badValue, markWarnings, slipWarnings } from '../platform/config/slips.js';
import { messageOf } from '../platform/errors/setup-error.js';
import { InputError } from '../presentation/input-error.js';
import { warn } from './terminal.js';

function isThisMachine(url: string): boolean {
  const host = URL.canParse(url) ? new URL(url).hostname.replace(/^\[|\]$/g, '') : '';
  if (/^(localhost|127\.\d+\.\d+\.\d+|::1)$/.test(host) || host === hostname().toLowerCase()) return true;
  return Object.values(networkInterfaces()).some((addresses) =>
    addresses?.some(({ address }) => address === host),
  );
}

function localService(env: Environment): string {
  const { host, port } = addressOf(env);
  return localUrl(host, port, variable(env, 'KEYLOFT_TLS_CERT_FILE') !== undefined);
}

async function apiKeyFor(env: Environment, urls: string[]): Promise<string | undefined> {
  const given = await secretVariable(env, 'KEYLOFT_API_KEY');
  slipWarnings({ KEYLOFT_API_KEY: given }).forEach(warn);
  // The local admin key is never sent to another machine.
  if (given !== undefined || !urls.every(isThisMachine)) return given;
  const setting = await secretVariable(env, 'KEYLOFT_ADMIN_KEY');
  slipWarnings(setting === undefined ? dataDirSetting(env) : { KEYLOFT_ADMIN_KEY: setting }).forEach(warn);
  return setting ?? readSecretFile(adminKeyFile(dataDirOf(env))).catch(() => undefined);
}

/** With nothing set, this reaches the local service with its admin key. */
export async function connect(env: Environment = process.env): Promise<Keyloft> {
  markWarnings(Object.keys(env)).forEach(warn);
  try {
    const url = (variable(env, 'KEYLOFT_URL') ?? localService(env)).split(/\s*,\s*(?=https?:\/\/)/i);
    return new Keyloft({
      url,
      apiKey: await apiKeyFor(env, url),
      onUnconfirmedNodes: (count) =>
        warn(
          `The change is made, but ${count} of the nodes did not confirm it in time. See "keyloft node list".`,
        ),
    });
  } catch (error) {
    const message = messageOf(error).replace("Keyloft's URL", 'KEYLOFT_URL');
    throw new InputError(badValue(message, 'KEYLOFT_URL', env.KEYLOFT_URL ?? '').message);
  }
}
