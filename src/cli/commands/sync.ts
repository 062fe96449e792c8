import { createHash } from 'node:crypto';
import { hostname } from 'node:os';
import { Option, type Command } from 'commander';
import { InputError } from '../../presentation/input-error.js';
import { ownerArgument, parseSpan, type OwnerName } from '../arguments.js';
import { withExample } from '../command.js';
import { connect, credentialInUse } from '../connection.js';
import { parser } from '../flags.js';
import { Agent } from '../sync/agent.js';
import { Copy } from '../sync/copy.js';
import { FILE_FORMATS, type FormatName } from '../sync/file-formats.js';
import { runReload } from '../sync/reload.js';
import { print, warn } from '../terminal.js';

interface SyncOptions {
  to: string;
  format?: FormatName;
  signs?: boolean;
  reload?: string;
  reloadTimeout?: number;
  holder?: string;
  state?: string;
  once?: boolean;
  lease?: number;
}

/** Long names often differ only at their ends, as pods' do, so one that is cut ends with a hash. */
export function holderNameOf(host: string): string {
  const name = host.replace(/[^\w-]/g, '-').replace(/^[_-]+/, '') || 'host';
  if (name.length <= 64) return name;
  return `${name.slice(0, 55)}-${createHash('sha256').update(host).digest('hex').slice(0, 8)}`;
}

/** An unset variable in a script must not turn into a holder that confirms without reloading. */
function parseFilled(text: string): string {
  if (text.trim() === '') throw new InputError('It is empty.');
  return text;
}

async function sync(owner: OwnerName, options: SyncOptions): Promise<void> {
  const { to, state, reload, reloadTimeout = 60, once = false, holder = holderNameOf(hostname()) } = options;
  const usual = owner.view.syncFormat ?? 'lines';
  const { format = usual } = options;
  if (format === 'security-xml' && usual !== format)
    throw new InputError('--format security-xml is for applications. Use lines, json or primary.');

  const stop = new AbortController();
  for (const signal of ['SIGTERM', 'SIGINT']) process.on(signal, () => stop.abort(new Error('Stopped.')));
  const copy = await Copy.open({
    ...{ owner: owner.label, to, state, format },
    signs: options.signs ?? FILE_FORMATS[format].signs,
    reload: reload === undefined ? undefined : () => runReload(reload, reloadTimeout, stop.signal),
  });
  const agent = new Agent(await connect(), copy, { owner, holder, once, leaseSeconds: options.lease }, stop);
  if (!once && credentialInUse()?.login)
    warn('This runs on your login, which ends within hours. Give a lasting agent an identity or an API key.');
  const level = `level with ${owner.label}, as the holder ${holder}.`;
  if (once) await agent.runOnce();
  print(process.stdout, [once ? `${to} is ${level}` : `Keeping ${to} ${level}`]);
  if (!once) await agent.run();
}

export function addSync(program: Command): void {
  const filled = parser(parseFilled);
  withExample(
    program.command('sync'),
    'applications/forms --to /srv/forms/security.xml --reload ./publish.sh',
  )
    .description("keep a file level with an owner's keys, and tell Keyloft when they are in use")
    .addArgument(ownerArgument())
    .requiredOption('--to <file>', 'the file to keep (required)', filled)
    .addOption(
      new Option(
        '--format <format>',
        'security-xml for an application, otherwise lines, unless given',
      ).choices(Object.keys(FILE_FORMATS)),
    )
    .option('--signs', 'the reader of lines or json also signs, with the first key')
    .option('--reload <command>', 'a shell command that exits with 0 once the reader uses the file', filled)
    .option(
      '--reload-timeout <duration>',
      'stop a reload after this long; 1m unless given',
      parser(parseSpan),
    )
    .option('--holder <name>', "the holder's name; this host's unless given", filled)
    .option('--state <file>', 'where to note what is in use; beside the file unless given', filled)
    .option('--once', 'end when the file is level, for a deployment script')
    .addOption(
      new Option(
        '--lease <duration>',
        'the file dies with the agent: forget the holder after this much silence',
      )
        .argParser(parser(parseSpan))
        .conflicts('once'),
    )
    .action(sync);
}
