import { open } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { MIGRATIONS } from '../../migrations/index.js';
import { generateApiKey } from '../core/callers/api-key.js';
import { setAdminKey } from '../core/callers/caller-rows.js';
import { CallerRow } from '../core/callers/caller.entity.js';
import { OPERATOR } from '../core/changes/change.js';
import { commit, type Store } from '../core/changes/commit.js';
import { decodeBackup, type BackupHeader } from '../core/maintenance/backup-file.js';
import { restoreInto } from '../core/maintenance/restore.js';
import { KeyClock } from '../platform/cluster/key-clock.js';
import { Membership } from '../platform/cluster/membership.js';
import { Clock } from '../platform/config/clock.js';
import { adminKeyFile } from '../platform/config/environment.js';
import type { Log } from '../platform/config/log.js';
import { writeSecretFile } from '../platform/config/secret-file.js';
import type { Settings } from '../platform/config/settings.js';
import { Connections } from '../platform/database/connections.js';
import { EmbeddedPostgres } from '../platform/database/embedded/embedded-postgres.js';
import { FolderInUse } from '../platform/database/embedded/folder-lock.js';
import { withCause } from '../platform/database/faults.js';
import { appliedMigrations, refuseNewerSchema } from '../platform/database/migrate.js';
import { messageOf, SetupError } from '../platform/errors/setup-error.js';
import { Keysets } from '../platform/sealing/keysets.js';
import { existingRootKeys, openStorage, type Storage } from './storage.js';

// The commands that work on the database itself, with the root key and no API key.

async function withStore<T>(storage: Storage, log: Log, work: (store: Store) => Promise<T>): Promise<T> {
  try {
    const dataSource = await new Connections(storage.databaseUrl).open([CallerRow]);
    const clock = new KeyClock(new Clock(), log);
    return await work({ dataSource, keysets: new Keysets(storage.rootKeys), clock }).finally(() =>
      dataSource.destroy(),
    );
  } catch (error) {
    throw withCause(error);
  } finally {
    await storage.close();
  }
}

/** Checks all that it can before it creates anything. */
export async function restoreBackup(settings: Settings, log: Log, path: string): Promise<BackupHeader> {
  const file = await open(path).catch((error: unknown) => {
    throw new SetupError(`The backup cannot be read: ${messageOf(error)}`);
  });
  try {
    if (!(await file.stat()).isFile()) throw new SetupError(`${path} is not a regular file.`);
    const backup = await decodeBackup(file);
    const { header } = backup;
    refuseNewerSchema(header.migrations, 'The backup');
    const rootKeys = await existingRootKeys(settings);
    if (!rootKeys) {
      throw new SetupError(
        `The backup needs the root key with fingerprint ${header.rootKeys.join(' and ')}. Set KEYLOFT_ROOT_KEY or KEYLOFT_ROOT_KEY_COMMAND, or put root.key in the new data folder.`,
      );
    }
    for (const fingerprint of header.rootKeys) rootKeys.require(fingerprint, 'the backup');
    await withStore(await openStorage(settings, log), log, (store) =>
      restoreInto(store, header, backup.frames(rootKeys)),
    );
    return header;
  } finally {
    await file.close();
  }
}

/** The database, whether or not a Keyloft already runs it. */
async function existingStorage(settings: Settings, log: Log): Promise<Storage> {
  if (settings.databaseUrl === undefined && !EmbeddedPostgres.existsIn(settings.dataDir)) {
    throw new SetupError(
      `There is no database in ${settings.dataDir}. Set KEYLOFT_DATA_DIR or KEYLOFT_DATABASE_URL as for the service.`,
    );
  }
  try {
    return await openStorage(settings, log);
  } catch (error) {
    const databaseUrl = error instanceof FolderInUse && (await EmbeddedPostgres.runningUrl(settings.dataDir));
    if (!databaseUrl) throw error;
    const rootKeys = await existingRootKeys(settings);
    if (!rootKeys)
      throw new SetupError(
        `There is no root.key in ${settings.dataDir}. Put it back, or set KEYLOFT_ROOT_KEY or KEYLOFT_ROOT_KEY_COMMAND.`,
      );
    return { databaseUrl, rootKeys, close: () => Promise.resolve() };
  }
}

/** Gives the built-in admin a new API key, and waits a moment for running nodes to take it. */
export async function replaceAdminKey(
  settings: Settings,
  log: Log,
): Promise<{ apiKey: string; file: string | undefined }> {
  const storage = await existingStorage(settings, log);
  const apiKey = generateApiKey();
  const file = settings.databaseUrl === undefined ? adminKeyFile(settings.dataDir) : undefined;
  await withStore(storage, log, async (store) => {
    const applied = await appliedMigrations(store.dataSource);
    refuseNewerSchema(applied, 'The database');
    if (applied.length < MIGRATIONS.length)
      throw new SetupError('The database is empty or not up to date. Run "keyloft serve" on it first.');
    const { seq } = await commit(store, OPERATOR, async (change) => {
      await setAdminKey(change, apiKey);
      // Before the commit: the next start goes by the file, and must not bring the old key back.
      if (file) await writeSecretFile(file, `${apiKey}\n`);
    });
    const nodes = new Membership(settings, storage.rootKeys);
    for (
      let tries = 0;
      tries < 40 && (await nodes.othersBehind(store.dataSource, seq).catch(() => 0)) > 0;
      tries++
    )
      await sleep(50);
  });
  return { apiKey, file };
}
