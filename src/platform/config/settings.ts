import { readFile } from 'node:fs/promises';
import { createSecureContext } from 'node:tls';
import { codeOf, messageOf, SetupError } from '../errors/setup-error.js';
import {
  addressOf,
  choice,
  dataDirOf,
  secretVariable,
  variable,
  wholeNumber,
  type Environment,
} from './environment.js';
import { readNotifySettings, type NotifySettings } from './notify-settings.js';

/** What the operator set. An abstract class, so that Nest can inject it by its type. */
export abstract class Settings {
  abstract readonly host: string;
  abstract readonly port: number;
  abstract readonly dataDir: string;
  abstract readonly databaseUrl: string | undefined;
  abstract readonly rootKey: string | undefined;
  abstract readonly adminKey: string | undefined;
  abstract readonly maxStalenessSeconds: number;
  abstract readonly requestTimeoutSeconds: number;
  abstract readonly tls: { cert: Buffer; key: Buffer } | undefined;
  abstract readonly notify: NotifySettings | undefined;
  abstract readonly logLevel: string;
  abstract readonly logFormat: 'json' | 'text';
  abstract readonly accessLog: 'off' | 'failures' | 'all';
}

export async function readSettings(env: Environment): Promise<Settings> {
  const databaseUrl = await secretVariable(env, 'KEYLOFT_DATABASE_URL');
  if (databaseUrl !== undefined && !/^postgres(ql)?:\/\//.test(databaseUrl)) {
    throw new SetupError('KEYLOFT_DATABASE_URL must look like postgres://user:password@host:5432/database.');
  }
  const adminKey = await secretVariable(env, 'KEYLOFT_ADMIN_KEY');
  if (adminKey !== undefined) checkAdminKey(adminKey, 'KEYLOFT_ADMIN_KEY');
  return {
    ...addressOf(env),
    dataDir: dataDirOf(env),
    databaseUrl,
    rootKey: await secretVariable(env, 'KEYLOFT_ROOT_KEY'),
    adminKey,
    // Nodes check in each second, so a shorter bound would fail a healthy one.
    maxStalenessSeconds: wholeNumber(env, 'KEYLOFT_MAX_STALENESS_SECONDS', {
      min: 2,
      max: 86_400,
      fallback: 60,
    }),
    requestTimeoutSeconds: wholeNumber(env, 'KEYLOFT_REQUEST_TIMEOUT_SECONDS', {
      min: 1,
      max: 300,
      fallback: 10,
    }),
    tls: await readTls(env),
    notify: await readNotifySettings(env),
    logLevel: choice(env, 'KEYLOFT_LOG_LEVEL', ['info', 'warn', 'error', 'silent']) ?? 'info',
    logFormat:
      choice(env, 'KEYLOFT_LOG_FORMAT', ['json', 'text']) ?? (process.stdout.isTTY ? 'text' : 'json'),
    accessLog: choice(env, 'KEYLOFT_ACCESS_LOG', ['off', 'failures', 'all']) ?? 'failures',
  };
}

export function checkAdminKey(key: string, source: string): void {
  if (!/^[!-~]{32,1024}$/.test(key)) {
    throw new SetupError(
      `${source} must be 32 to 1,024 printable ASCII characters, with no space or line break.`,
    );
  }
}

async function readTls(env: Environment): Promise<Settings['tls']> {
  const names = ['KEYLOFT_TLS_CERT_FILE', 'KEYLOFT_TLS_KEY_FILE'] as const;
  if (names.every((name) => variable(env, name) === undefined)) return undefined;
  const read = async (name: string): Promise<Buffer> => {
    const file = variable(env, name);
    if (file === undefined)
      throw new SetupError(`${name} is missing: HTTPS needs both ${names.join(' and ')}.`);
    const content = await readFile(file).catch((error: unknown) => {
      throw new SetupError(
        `The file that ${name} names cannot be read (${codeOf(error) ?? 'unknown error'}).`,
      );
    });
    if (!content.includes('-----BEGIN'))
      throw new SetupError(`${name} names ${file}, which is not a PEM file.`);
    return content;
  };
  const tls = { cert: await read(names[0]), key: await read(names[1]) };
  try {
    createSecureContext(tls);
  } catch (error) {
    throw new SetupError(`${names.join(' and ')} are not a PEM certificate and its key: ${messageOf(error)}`);
  }
  return tls;
}
