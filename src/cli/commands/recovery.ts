import { existsSync } from 'node:fs';
import { open, stat } from 'node:fs/promises';
import { Argument, type Command } from 'commander';
import { checkingBackup, MAGIC } from '../../core/maintenance/backup-checksum.js';
import type { Log } from '../../platform/config/log.js';
import type { Settings } from '../../platform/config/settings.js';
import { apiCommand, localCommand } from '../command.js';
import { confirm, confirmAtTerminal, type Consent } from '../prompts.js';
import { saveFile } from '../save-file.js';
import { warn, withProgress } from '../terminal.js';

/** Loaded only now, since it brings Nest and TypeORM with it. */
async function offline(): Promise<
  typeof import('../../service/offline.js') & { settings: Settings; log: Log }
> {
  const settings = await (await import('../../platform/config/settings.js')).readSettings(process.env);
  for (const warning of settings.warnings) warn(warning);
  const log = new (await import('../../platform/config/log.js')).Log('warn', process.stderr);
  return { ...(await import('../../service/offline.js')), settings, log };
}

async function isBackup(path: string): Promise<boolean> {
  const start = Buffer.from(MAGIC);
  if (!(await stat(path)).isFile()) return false;
  const file = await open(path);
  const { buffer } = await file.read(Buffer.alloc(start.length)).finally(() => file.close());
  return buffer.equals(start);
}

/** A nightly job may replace its last backup unasked. Any other file could be the root key. */
async function confirmReplacing(path: string, consent: Consent): Promise<void> {
  if (await isBackup(path).catch(() => false)) await confirmAtTerminal(consent, `This replaces ${path}.`);
  else await confirm(consent, `This replaces ${path}, which is not a backup.`);
}

export function addRecovery(program: Command): void {
  const filed = { example: 'keyloft.backup', arguments: [new Argument('<file>', 'the backup')] };

  apiCommand(
    program,
    { ...filed, name: 'backup', summary: 'save a backup of the running service', asks: true },
    async (keyloft, [file]: [string], options: Consent) => {
      if (existsSync(file)) await confirmReplacing(file, options);
      let bytes = 0;
      await withProgress('Saving', (report) => {
        async function* counted(): AsyncGenerator<Uint8Array> {
          for await (const part of checkingBackup(keyloft.backup())) {
            report(`${((bytes += part.length) / 1e6).toFixed(1)} MB`);
            yield part;
          }
        }
        return saveFile(file, counted());
      });
      return {
        data: { file, bytes },
        notes: [
          `Saved ${file}. It is useless without the root key (root.key, or KEYLOFT_ROOT_KEY), so keep that safe too.`,
        ],
      };
    },
  );

  localCommand(
    program,
    {
      ...filed,
      name: 'restore',
      summary: "fill an empty database from a backup; takes the service's settings and root key",
    },
    async ([file]: [string]) => {
      const { restoreBackup, settings, log } = await offline();
      const { createdAt } = await withProgress('Restoring', () => restoreBackup(settings, log, file));
      warn(`Revocations made since ${createdAt} are undone, and so is every other change.`);
      return {
        data: { file, createdAt },
        lines: [`Restored ${file}.`],
        notes: ['API keys work as they did. Copy admin.key here too, or run "keyloft admin-key".'],
      };
    },
  );

  localCommand(
    program,
    {
      name: 'admin-key',
      summary: "give admin a new API key, and print it; takes the service's settings",
      example: '',
      asks: true,
    },
    async (_args, options: Consent) => {
      await confirmAtTerminal(options, "The admin's present API key will stop working.");
      const { replaceAdminKey, settings, log } = await offline();
      const { apiKey, file } = await replaceAdminKey(settings, log);
      if (settings.adminKey !== undefined)
        warn('Put this key in KEYLOFT_ADMIN_KEY, or the next start brings the old one back.');
      return { data: { apiKey }, lines: [apiKey], notes: file ? [`It is also in ${file}.`] : [] };
    },
  );
}
