import type { Command } from 'commander';
import type { Schemas } from '../../client/index.js';
import { relativeTime } from '../../presentation/time.js';
import { apiCommand, EXIT, noun } from '../command.js';
import { listed, listOptions, type ListOptions } from '../lists.js';
import { confirm, type Consent } from '../prompts.js';
import { details, type Columns } from '../tables.js';
import { withProgress } from '../terminal.js';
import { addRecovery } from './recovery.js';

export const NODE_COLUMNS: Columns<Schemas['Node']> = {
  host: ({ hostname }) => hostname,
  url: ({ url }) => url,
  version: ({ version }) => version,
  state: ({ state }) => state,
  'changes behind': ({ changesBehind }) => changesBehind,
  'clock skew': ({ clockSkewSeconds }) => (clockSkewSeconds === null ? '' : `${clockSkewSeconds} s`),
  seen: ({ seenAt }) => relativeTime(seenAt),
  'root keys': ({ rootKeys }) => rootKeys,
};

function addRootKey(program: Command): void {
  const parent = noun(program, 'root-key', 'the key that seals all others', 'show');

  apiCommand(
    parent,
    { name: 'show', summary: 'show the fingerprints in use', example: '' },
    async (keyloft) => {
      const data = await keyloft.rootKey.get();
      const lines = details([
        ['In use', data.fingerprint],
        ['Needed', data.needed],
        ['Held by this node', data.held],
        ['Rotation unfinished', data.unfinished],
      ]);
      return { data, lines };
    },
  );

  apiCommand(
    parent,
    {
      name: 'rotate',
      summary: "seal everything afresh under the nodes' first root key",
      example: '',
      asks: true,
    },
    async (keyloft, _args, options: Consent) => {
      await confirm(options, 'From now on, the database and new backups will need the new root key.');
      const data = await withProgress('Sealing afresh', keyloft.rootKey.rotate);
      return {
        data,
        lines: details(
          Object.entries({
            'Root key in use': data.fingerprint,
            'Keys sealed afresh': data.keys,
            Callers: data.callers,
          }),
        ),
      };
    },
  );
}

export function addMaintenance(program: Command): void {
  apiCommand(
    noun(program, 'node', 'the nodes that share the database', 'list').alias('nodes'),
    { name: 'list', summary: 'list the nodes, and how current each is', example: '', options: listOptions() },
    (keyloft, _args, options: ListOptions) => listed(options, keyloft.nodes.list, NODE_COLUMNS),
  );

  apiCommand(
    program,
    { name: 'health', summary: 'check that the node serves tokens; needs no API key', example: '' },
    async (keyloft) => {
      const data = await keyloft.readiness();
      return { data, lines: [`Keyloft at ${keyloft.url} serves tokens. Its database is ${data.database}.`] };
    },
  );

  apiCommand(
    program,
    { name: 'metrics', summary: "print the node's Prometheus metrics", example: '' },
    async (keyloft) => {
      const metrics = await keyloft.metrics();
      return { data: { metrics }, exact: metrics };
    },
  );

  apiCommand(
    noun(program, 'notify', 'notices of concerns, sent to KEYLOFT_NOTIFY_URL', 'test'),
    { name: 'test', summary: 'send a notice now', example: '' },
    async (keyloft) => {
      const data = await keyloft.notify.test();
      return {
        data,
        lines: [{ text: data.detail, tone: data.delivered ? 'good' : 'bad' }],
        exitCode: data.delivered ? 0 : EXIT.service,
      };
    },
  );

  addRootKey(program);
  addRecovery(program);
}
