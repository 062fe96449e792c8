import type { Command } from 'commander';
import type { Log } from '../../platform/config/log.js';
import type { RunningService } from '../../service/start.js';
import type { Settings } from '../../platform/config/settings.js';
import { withExample } from '../command.js';
import { details } from '../tables.js';
import { print } from '../terminal.js';

function announce({ url, adminKeySource }: RunningService, log: Log, { logFormat }: Settings): void {
  const [docs, console] = [`${url}/docs`, `${url}/console`];
  const adminKey = `in ${
    adminKeySource ??
    'neither KEYLOFT_ADMIN_KEY nor admin.key; an earlier one still works, and "keyloft admin-key" makes a new one'
  }`;
  log.info(
    `Keyloft is ready at ${url}`,
    process.stderr.isTTY && logFormat === 'text' ? {} : { url, docs, console, adminKey },
  );
  const places = Object.entries({ API: url, Docs: docs, Console: console, 'Admin key': adminKey });
  if (process.stderr.isTTY) print(process.stderr, ['', ...details(places), '']);
}

/** Runs a node until SIGTERM or SIGINT. */
async function serve(): Promise<void> {
  // Heard from the first moment, so that a signal during the start still ends in an orderly stop.
  const signalled = new Promise((resolve) => process.on('SIGTERM', resolve).on('SIGINT', resolve));
  const settings = await (await import('../../platform/config/settings.js')).readSettings(process.env);
  const log = new (await import('../../platform/config/log.js')).Log(
    settings.logLevel,
    process.stdout,
    settings.logFormat,
  );
  const service = await (await import('../../service/start.js')).startService(settings, log);
  announce(service, log, settings);
  await signalled;
  await service.stop();
  log.info('Keyloft has stopped.');
}

export function addServe(program: Command): void {
  withExample(program.command('serve'), '')
    .addHelpText(
      'after',
      '\nIts settings are variables, such as KEYLOFT_PORT and KEYLOFT_DATA_DIR. See docs/settings.md.',
    )
    .description('run the service, on its own Postgres unless KEYLOFT_DATABASE_URL is set')
    .action(serve);
}
