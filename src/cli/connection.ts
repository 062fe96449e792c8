import { hostname, networkInterfaces } from 'node:os';
import { Keyloft, type KeyloftOptions } from '../client/index.js';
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
import { LoginFile, type SavedLogin } from './login/saved-login.js';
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

export const urlsOf = (env: Environment): string[] =>
  (variable(env, 'KEYLOFT_URL') ?? localService(env)).split(/\s*,\s*(?=https?:\/\/)/i);

export const TOKEN_FILE = 'KEYLOFT_IDENTITY_TOKEN_FILE';
const KEY_VARIABLES = ['KEYLOFT_API_KEY', 'KEYLOFT_API_KEY_FILE'];
export const CREDENTIAL_VARIABLES = [...KEY_VARIABLES, TOKEN_FILE, 'KEYLOFT_CALLER'];

export interface Credential {
  options: Pick<KeyloftOptions, 'apiKey' | 'caller' | 'identityTokenFile'>;
  login?: SavedLogin;
}

const asInputError = (error: unknown): never => {
  throw new InputError(messageOf(error));
};

export const identityToken = async (env: Environment): Promise<string> =>
  (await secretVariable({ [TOKEN_FILE]: env[TOKEN_FILE] }, 'KEYLOFT_IDENTITY_TOKEN').catch(asInputError)) ??
  '';

async function identityOf(env: Environment): Promise<Credential | undefined> {
  const [caller, identityTokenFile] = [variable(env, 'KEYLOFT_CALLER'), variable(env, TOKEN_FILE)];
  if (caller === undefined && identityTokenFile === undefined) return undefined;
  const clash = KEY_VARIABLES.find((name) => variable(env, name) !== undefined);
  if (clash) throw new InputError(`Set ${clash}, or KEYLOFT_CALLER with ${TOKEN_FILE}, not both.`);
  if (caller === undefined)
    throw new InputError(`${TOKEN_FILE} needs KEYLOFT_CALLER, the name of the caller to log in as.`);
  if (identityTokenFile === undefined)
    throw new InputError(`KEYLOFT_CALLER needs ${TOKEN_FILE}. A person runs "keyloft login --caller NAME".`);
  slipWarnings({ KEYLOFT_CALLER: caller }).forEach(warn);
  // The client reads the file for each login. This names the variable if it cannot.
  await identityToken(env);
  return { options: { caller, identityTokenFile } };
}

async function localAdminKey(env: Environment): Promise<string | undefined> {
  const setting = await secretVariable(env, 'KEYLOFT_ADMIN_KEY');
  slipWarnings(setting === undefined ? dataDirSetting(env) : { KEYLOFT_ADMIN_KEY: setting }).forEach(warn);
  return setting ?? readSecretFile(adminKeyFile(dataDirOf(env))).catch(() => undefined);
}

/** The variables, then a saved login, then the local admin key. */
export async function credentialOf(env: Environment): Promise<Credential> {
  const identity = await identityOf(env);
  if (identity) return identity;
  const given = await secretVariable(env, 'KEYLOFT_API_KEY');
  slipWarnings({ KEYLOFT_API_KEY: given }).forEach(warn);
  if (given !== undefined) return { options: { apiKey: given } };
  const urls = urlsOf(env);
  // Even one that has ended: nobody should turn into the admin unawares, and the service has the better clock.
  const login = await new LoginFile(env, urls).read();
  if (login) return { options: { apiKey: login.apiKey }, login };
  // The local admin key is never sent to another machine.
  return { options: { apiKey: urls.every(isThisMachine) ? await localAdminKey(env) : undefined } };
}

export function clientWith(options: Credential['options'], env: Environment = process.env): Keyloft {
  try {
    return new Keyloft({
      ...options,
      url: urlsOf(env),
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

let inUse: Credential | undefined;

/** What `connect` last chose, on which the advice after a refusal depends. */
export const credentialInUse = (): Credential | undefined => inUse;

/** With nothing set, this reaches the local service with its admin key. */
export async function connect(env: Environment = process.env): Promise<Keyloft> {
  markWarnings(Object.keys(env)).forEach(warn);
  inUse = await credentialOf(env).catch(asInputError);
  return clientWith(inUse.options, env);
}

/** The file with the API key or the login may have a new one by now. A login that was removed does not turn into the admin. */
export async function reconnect(env: Environment = process.env): Promise<Keyloft> {
  const next = await credentialOf(env);
  if (inUse?.login && !next.login) throw new InputError('The login is gone.');
  return clientWith((inUse = next).options, env);
}
