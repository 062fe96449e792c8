import type { AddressInfo } from 'node:net';
import type { INestApplicationContext } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import type { NestFastifyApplication } from '@nestjs/platform-fastify';
import { DataSource } from 'typeorm';
import { AuditEntry } from '../core/audit/audit-entry.entity.js';
import { ADMIN, setAdminKey } from '../core/callers/caller-rows.js';
import { CallerRow } from '../core/callers/caller.entity.js';
import { logEntries } from '../core/changes/change-lines.js';
import { OPERATOR } from '../core/changes/change.js';
import { Changes } from '../core/changes/changes.js';
import { commit } from '../core/changes/commit.js';
import { SyncDesk } from '../core/holders/sync/sync-desk.js';
import { Jobs } from '../platform/cluster/jobs.js';
import { KeyClock } from '../platform/cluster/key-clock.js';
import { Membership } from '../platform/cluster/membership.js';
import { Replica } from '../platform/cluster/replica.js';
import { Clock } from '../platform/config/clock.js';
import { localUrl } from '../platform/config/environment.js';
import type { Log } from '../platform/config/log.js';
import type { Settings } from '../platform/config/settings.js';
import { Connections } from '../platform/database/connections.js';
import { withCause } from '../platform/database/faults.js';
import {
  appliedMigrations,
  refuseNewerSchema,
  runPendingMigrations,
  withSchemaLock,
} from '../platform/database/migrate.js';
import { SetupError } from '../platform/errors/setup-error.js';
import type { DeclaredRoute } from '../platform/http/route-table.js';
import { Keysets } from '../platform/sealing/keysets.js';
import { AppModule } from './app.module.js';
import { drain } from './draining.js';
import { createAdapter, prepareServer } from './http-server.js';
import { cannotListen, checkAddress } from './listening.js';
import { completeOlderKeys } from './older-keys.js';
import { configuredAdminKey, openStorage } from './storage.js';

export interface RunningService {
  url: string;
  /** The variable or file that holds the admin key, if this node knows one */
  adminKeySource: string | undefined;
  app: NestFastifyApplication;
  routes: readonly DeclaredRoute[];
  stop(): Promise<void>;
}

const NEST_OPTIONS = { logger: false, abortOnError: false, bodyParser: false } as const;

/** Starts a node. If any step fails, what the earlier ones started is stopped again. */
export async function startService(
  settings: Settings,
  log: Log,
  clock: Clock = new Clock(),
  keyClock: KeyClock = new KeyClock(clock, log),
): Promise<RunningService> {
  const undo: (() => Promise<unknown>)[] = [];
  const stop = async (): Promise<void> => {
    for (const step of undo.splice(0).reverse()) {
      await step().catch((error: unknown) => {
        log.error('A step of the shutdown failed.', error);
      });
    }
  };
  try {
    const storage = await openStorage(settings, log);
    undo.push(() => storage.close());
    await checkAddress(settings);

    const adapter = createAdapter(settings);
    const app = await NestFactory.create<NestFastifyApplication>(
      AppModule.with({ settings, log, clock, keyClock, ...storage }),
      adapter,
      NEST_OPTIONS,
    );
    undo.push(() => app.close());
    await prepareDatabase(app);
    const { adminKeySource, entries } = await applyAdminKey(app, settings);
    const { routes } = prepareServer(app);
    await app.init();

    undo.push(() => app.get(Replica).stop());
    await app.get(Replica).start();
    undo.push(() => app.get(Jobs).stop());
    app.get(Jobs).start();
    if ((await app.get(Keysets).sealer(app.get(DataSource))).earlier.length > 0) {
      log.warn(
        'A root key rotation is unfinished. POST /v1/root-key/rotate finishes it; keep both root keys until then.',
      );
    }

    await app.listen(settings.port, settings.host).catch((error: unknown) => {
      throw cannotListen(settings, error);
    });
    undo.push(() => {
      app.get(SyncDesk).close();
      return drain(app.getHttpServer(), () => adapter.close());
    });
    const url = localUrl(
      settings.host,
      (app.getHttpServer().address() as AddressInfo).port,
      settings.tls !== undefined,
    );
    await app.get(Membership).takeOver(app.get(DataSource), url);
    // After the line that announces the URL, which programs expect first.
    const { warning } = app.get(Connections);
    setImmediate(() => {
      for (const text of [...settings.warnings, ...(warning ? [warning] : [])]) log.warn(text);
      logEntries(log, entries);
    });
    return { url, adminKeySource, app, routes, stop };
  } catch (error) {
    await stop();
    const failure = withCause(error);
    // One of them may be the cause.
    if (failure instanceof SetupError) failure.message = [failure.message, ...settings.warnings].join(' ');
    throw failure;
  }
}

/** Checks the schema and the root key before it writes anything. */
async function prepareDatabase(app: INestApplicationContext): Promise<void> {
  const [keysets, dataSource] = [app.get(Keysets), app.get(DataSource)];
  await withSchemaLock(dataSource, async (runner) => {
    refuseNewerSchema(await appliedMigrations(runner.manager), 'The database');
    const setUp = await keysets.exist(runner.manager);
    await runPendingMigrations(runner);
    if (!setUp) await keysets.addFirst(runner.manager);
  });
  // This may rewrite every key, so it waits until the migration has let go of the tables.
  await withSchemaLock(dataSource, ({ manager }) => completeOlderKeys(manager));
}

async function applyAdminKey(
  app: INestApplicationContext,
  settings: Settings,
): Promise<{ adminKeySource: string | undefined; entries: AuditEntry[] }> {
  const admin = await configuredAdminKey(
    settings,
    await app.get(DataSource).manager.existsBy(CallerRow, { name: ADMIN }),
  );
  const done =
    admin && (await commit(app.get(Changes).store, OPERATOR, (change) => setAdminKey(change, admin.key)));
  return { adminKeySource: admin?.source, entries: done?.entries ?? [] };
}
