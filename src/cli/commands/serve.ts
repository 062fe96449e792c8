import { closeSync } from 'node:fs';
import { isatty } from 'node:tty';
import type { Command } from 'commander';
import type { Log } from '../../platform/config/log.js';
import type { CertificateRenewal } from '../../service/certificate-renewal.js';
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

/** Resolves at SIGTERM or SIGINT, or when the terminal closes. Any other SIGHUP calls `reload`. */
function stopSignal(reload: () => void): Promise<void> {
  const terminals = [0, 1, 2].filter((fd) => isatty(fd));
  const hungUp = (): number[] => terminals.filter((fd) => !isatty(fd));
  // Node aborts if it cannot reset a terminal at exit, and a core dump would hold the keys.
  process.on('exit', () => {
    for (const fd of hungUp()) closeSync(fd);
  });
  return new Promise((resolve) => {
    process.on('SIGTERM', resolve).on('SIGINT', resolve);
    // A node that outlived its terminal would hold the port and the data folder, and log to nowhere.
    process.on('SIGHUP', () => (hungUp().length > 0 ? resolve() : reload()));
  });
}

/** Runs a node until it is told to stop. */
async function serve(): Promise<void> {
  let renewal: CertificateRenewal | undefined = undefined;
  // Heard from the first moment, so that a signal during the start still ends in an orderly stop.
  const signalled = stopSignal(() => void renewal?.reload());
  const settings = await (await import('../../platform/config/settings.js')).readSettings(process.env);
  const log = new (await import('../../platform/config/log.js')).Log(
    settings.logLevel,
    process.stdout,
    settings.logFormat,
  );
  const service = await (await import('../../service/start.js')).startService(settings, log);
  renewal = service.app.get((await import('../../service/certificate-renewal.js')).CertificateRenewal);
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
