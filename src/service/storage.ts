import { generateApiKey } from '../core/callers/api-key.js';
import { adminKeyFile, rootKeyFile } from '../platform/config/environment.js';
import type { Log } from '../platform/config/log.js';
import { readSecretFile, writeSecretFile } from '../platform/config/secret-file.js';
import { checkAdminKey, type Settings } from '../platform/config/settings.js';
import { prepareDataFolder } from '../platform/database/embedded/data-folder.js';
import { EmbeddedPostgres } from '../platform/database/embedded/embedded-postgres.js';
import { lockFolder } from '../platform/database/embedded/folder-lock.js';
import { postgresUser } from '../platform/database/embedded/postgres-user.js';
import { SetupError } from '../platform/errors/setup-error.js';
import { generateRootKey, RootKeys } from '../platform/sealing/root-keys.js';

/** A running database, and the keys that go with it. */
export interface Storage {
  databaseUrl: string;
  rootKeys: RootKeys;
  close(): Promise<void>;
}

export async function openStorage(settings: Settings, log: Log): Promise<Storage> {
  const { databaseUrl, dataDir } = settings;
  // First, so that a bad key leaves no folder behind.
  const given = givenRootKeys(settings);
  if (databaseUrl !== undefined) {
    if (!given) {
      throw new SetupError(
        'KEYLOFT_ROOT_KEY or KEYLOFT_ROOT_KEY_COMMAND is required with KEYLOFT_DATABASE_URL. For a new database, "openssl rand -base64 32" makes one.',
      );
    }
    return {
      databaseUrl,
      rootKeys: given,
      close: () => Promise.resolve(),
    };
  }
  const user = postgresUser();
  await prepareDataFolder(dataDir, user);
  const unlock = await lockFolder(dataDir);
  try {
    const rootKeys = (await existingRootKeys(settings)) ?? (await firstRootKeys(dataDir));
    const postgres = await EmbeddedPostgres.start(dataDir, user, log);
    return { databaseUrl: postgres.url, rootKeys, close: () => postgres.stop().finally(unlock) };
  } catch (error) {
    await unlock();
    throw error;
  }
}

function givenRootKeys({ rootKey, rootKeySource }: Settings): RootKeys | undefined {
  return rootKey === undefined ? undefined : new RootKeys(rootKey, rootKeySource);
}

export async function existingRootKeys(settings: Settings): Promise<RootKeys | undefined> {
  const { databaseUrl, dataDir } = settings;
  const given = givenRootKeys(settings);
  if (given) return given;
  const stored = databaseUrl === undefined ? await readSecretFile(rootKeyFile(dataDir)) : undefined;
  return stored === undefined ? undefined : new RootKeys(stored, rootKeyFile(dataDir));
}

/** The key file is on disk before the database exists, so a database without one has lost it. */
async function firstRootKeys(dataDir: string): Promise<RootKeys> {
  const file = rootKeyFile(dataDir);
  if (EmbeddedPostgres.existsIn(dataDir)) {
    throw new SetupError(
      `The root key file ${file} is missing, and the database beside it cannot be opened without it. Put it back, or set KEYLOFT_ROOT_KEY or KEYLOFT_ROOT_KEY_COMMAND.`,
    );
  }
  const generated = generateRootKey();
  await writeSecretFile(file, `${generated}\n`);
  return new RootKeys(generated, file);
}

/**
 * The admin key that the operator set, and where it is. One is generated only for an embedded database that has no
 * admin yet: replacing a lost file would lock out whoever still uses the key.
 */
export async function configuredAdminKey(
  settings: Settings,
  hasAdmin: boolean,
): Promise<{ key: string; source: string } | undefined> {
  if (settings.adminKey !== undefined) return { key: settings.adminKey, source: 'KEYLOFT_ADMIN_KEY' };
  if (settings.databaseUrl !== undefined) return undefined;
  const source = adminKeyFile(settings.dataDir);
  let key = await readSecretFile(source);
  if (key === undefined && hasAdmin) return undefined;
  if (key === undefined) await writeSecretFile(source, `${(key = generateApiKey())}\n`);
  checkAdminKey(key, source);
  return { key, source };
}
