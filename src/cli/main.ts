#!/usr/bin/env node
import { Command } from 'commander';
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

await program.parseAsync().catch((error: unknown) => {
  process.stderr.write(`keyloft: ${messageOf(error)}\n`);
  process.exitCode = 3;
});
