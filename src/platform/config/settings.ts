import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { SetupError } from '../errors/setup-error.js';
import {
  addressOf,
  choice,
  dataDirOf,
  dataDirSetting,
  rootKeyFile,
  secretVariable,
  variable,
  wholeNumber,
  type Environment,
} from './environment.js';
import { readIdentitySettings, type ProviderSettings } from './identity-providers.js';
import { readNotifySettings, type NotifySettings } from './notify-settings.js';
import { readRootKey } from './root-key-setting.js';
import { badValue, markWarnings, slipIn, slipWarnings } from './slips.js';
import { readTls, type TlsCertificate } from './tls-certificate.js';

/** What the operator set. An abstract class, so that Nest can inject it by its type. */
export abstract class Settings {
  abstract readonly host: string;
  abstract readonly port: number;
  abstract readonly dataDir: string;
  abstract readonly databaseUrl: string | undefined;
  abstract readonly rootKey: string | undefined;
  /** Where `rootKey` came from, for messages */
  abstract readonly rootKeySource: string;
  abstract readonly adminKey: string | undefined;
  abstract readonly maxStalenessSeconds: number;
  /** Never less than `maxStalenessSeconds` */
  abstract readonly keySetStalenessSeconds: number;
  abstract readonly requestTimeoutSeconds: number;
  abstract readonly tls: TlsCertificate | undefined;
  abstract readonly notify: NotifySettings | undefined;
  abstract readonly providers: readonly ProviderSettings[];
  /** Without a slash at its end */
  abstract readonly publicUrl: string | undefined;
  abstract readonly logLevel: string;
  abstract readonly logFormat: 'json' | 'text';
  abstract readonly accessLog: 'off' | 'failures' | 'all';
  /** What was accepted, but is probably not what the operator meant */
  abstract readonly warnings: readonly string[];
}

export async function readSettings(env: Environment): Promise<Settings> {
  const databaseUrl = await secretVariable(env, 'KEYLOFT_DATABASE_URL');
  if (databaseUrl !== undefined && !/^postgres(ql)?:\/\//.test(databaseUrl)) {
    throw badValue(
      'KEYLOFT_DATABASE_URL must look like postgres://user:password@host:5432/database.',
      'KEYLOFT_DATABASE_URL',
      databaseUrl,
    );
  }
  const adminKey = await secretVariable(env, 'KEYLOFT_ADMIN_KEY');
  if (adminKey !== undefined) checkAdminKey(adminKey, 'KEYLOFT_ADMIN_KEY');
  if (databaseUrl === undefined) refuseMistypedFolder(env);
  const settings = {
    ...addressOf(env),
    dataDir: dataDirOf(env),
    databaseUrl,
    adminKey,
    ...stalenessOf(env),
    requestTimeoutSeconds: wholeNumber(env, 'KEYLOFT_REQUEST_TIMEOUT_SECONDS', {
      min: 1,
      max: 300,
      fallback: 10,
    }),
    tls: await readTls(env),
    notify: await readNotifySettings(env),
    ...(await readIdentitySettings(env)),
    logLevel: choice(env, 'KEYLOFT_LOG_LEVEL', ['info', 'warn', 'error', 'silent']) ?? 'info',
    logFormat:
      choice(env, 'KEYLOFT_LOG_FORMAT', ['json', 'text']) ?? (process.stdout.isTTY ? 'text' : 'json'),
    accessLog: choice(env, 'KEYLOFT_ACCESS_LOG', ['off', 'failures', 'all']) ?? 'failures',
  };
  // Last, so that a key store is asked only once the other settings hold.
  const read = { ...settings, ...(await readRootKey(env)) };
  return { ...read, warnings: warningsOn(env, read) };
}

/** A slip in the folder's name, or a variable that went unread, would start a second, empty installation beside the real one. */
function refuseMistypedFolder(env: Environment): void {
  const exists = existsSync(dataDirOf(env));
  if (exists && existsSync(join(dataDirOf(env), 'postgres'))) return;
  // An empty folder may be a fresh volume, which says nothing about where the data is.
  const [unread] = markWarnings(Object.keys(env).filter((name) => !exists || /DATA|ROOT_KEY/.test(name)));
  if (unread) throw new SetupError(unread);
  if (exists) return;
  for (const [name, text] of Object.entries(dataDirSetting(env))) {
    const slip = slipIn(name, text);
    if (slip)
      throw new SetupError(
        `${slip} There is no such folder. Correct the value, or make the folder if that name is meant.`,
      );
  }
}

function warningsOn(env: Environment, settings: Omit<Settings, 'warnings'>): string[] {
  const { databaseUrl, adminKey, dataDir } = settings;
  const embedded = databaseUrl === undefined;
  const warnings = [
    ...markWarnings(Object.keys(env)),
    ...slipWarnings({
      KEYLOFT_DATABASE_URL: databaseUrl,
      KEYLOFT_ADMIN_KEY: adminKey,
      ...(embedded && dataDirSetting(env)),
    }),
  ];
  const file = rootKeyFile(dataDir);
  if (embedded && variable(env, 'KEYLOFT_ROOT_KEY_COMMAND') !== undefined && existsSync(file))
    warnings.push(
      `KEYLOFT_ROOT_KEY_COMMAND gives the root key, but ${file} is still on disk. Move it to where you keep recovery copies.`,
    );
  return warnings;
}

export function checkAdminKey(key: string, source: string): void {
  if (!/^[!-~]{32,1024}$/.test(key)) {
    throw badValue(
      `${source} must be 32 to 1,024 printable ASCII characters, with no space or line break.`,
      source,
      key,
    );
  }
}

function stalenessOf(env: Environment): Pick<Settings, 'maxStalenessSeconds' | 'keySetStalenessSeconds'> {
  // Nodes check in each second, so a shorter bound would fail a healthy one.
  const bound = (name: string, fallback: number): number =>
    wholeNumber(env, name, { min: 2, max: 86_400, fallback });
  const tokens = bound('KEYLOFT_MAX_STALENESS_SECONDS', 60);
  return {
    maxStalenessSeconds: tokens,
    keySetStalenessSeconds: Math.max(tokens, bound('KEYLOFT_KEY_SET_STALENESS_SECONDS', 2700)),
  };
}
