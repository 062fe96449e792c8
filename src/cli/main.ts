#!/usr/bin/env node
import { Command } from 'commander';
import { Log } from '../config/log.js';
import { writeSecretFile } from '../config/secret-file.js';
import { readSettings } from '../config/settings.js';
import { checkingBackup } from '../maintenance/backup-checksum.js';
import { connectionOf } from './local-service.js';
import { VERSION } from '../config/version.js';
import { messageOf } from '../errors/setup-error.js';

const program = new Command('keyloft')
  .description('Keeps shared secrets sealed, and signs and verifies tokens with them.')
  .version(VERSION);

program
  .command('serve')
  .description('run the service')
  .action(async () => {
    await (await import('./serve.js')).serve();
  });

program
  .command('backup <file>')
  .description('save a backup of the running service')
  .action(async (file: string) => {
    const { url, apiKey } = await connectionOf(process.env);
    const response = await fetch(`${url}/v1/backup`, {
      headers: { authorization: `Bearer ${apiKey ?? ''}` },
    });
    if (!response.ok || !response.body) throw new Error(await response.text());
    await writeSecretFile(file, checkingBackup(response.body));
  });

program
  .command('restore <file>')
  .description('fill an empty database from a backup')
  .action(async (file: string) => {
    const { restoreBackup } = await import('../service/offline.js');
    const { createdAt } = await restoreBackup(
      await readSettings(process.env),
      new Log('warn', process.stderr),
      file,
    );
    process.stderr.write(`Restored. Revocations made since ${createdAt} are undone.\n`);
  });

program
  .command('admin-key')
  .description('give the built-in admin a new API key')
  .action(async () => {
    const { replaceAdminKey } = await import('../service/offline.js');
    const { apiKey } = await replaceAdminKey(
      await readSettings(process.env),
      new Log('warn', process.stderr),
    );
    process.stdout.write(`${apiKey}\n`);
  });

await program.parseAsync().catch((error: unknown) => {
  process.stderr.write(`keyloft: ${messageOf(error)}\n`);
  process.exitCode = 3;
});
