import { Log } from '../config/log.js';
import { readSettings } from '../config/settings.js';
import type { RunningService } from '../service/start.js';

function announce({ url, adminKeySource }: RunningService, log: Log): void {
  const docs = `${url}/docs`;
  const adminKey =
    adminKeySource ??
    'neither KEYLOFT_ADMIN_KEY nor admin.key; an earlier one still works, and "keyloft admin-key" makes a new one';
  log.info(`Keyloft is ready at ${url}`, { url, docs, adminKey: `in ${adminKey}` });
  if (process.stderr.isTTY)
    process.stderr.write(`\n  API        ${url}\n  Docs       ${docs}\n  Admin key  in ${adminKey}\n\n`);
}

/** Runs a node until SIGTERM or SIGINT. */
export async function serve(): Promise<void> {
  // Heard from the first moment, so that a signal during the start still ends in an orderly stop.
  const signalled = new Promise((resolve) => process.on('SIGTERM', resolve).on('SIGINT', resolve));
  // A log reader that goes away must not take the node with it.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);
  const settings = await readSettings(process.env);
  const log = new Log(settings.logLevel);
  const { startService } = await import('../service/start.js');
  const service = await startService(settings, log);
  announce(service, log);
  await signalled;
  await service.stop();
  log.info('Keyloft has stopped.');
}
