import { Argument, type Command } from 'commander';
import type { Schemas } from '../../client/index.js';
import { INSTANCE_FIELDS } from '../../presentation/kinds/components.js';
import { formatTime } from '../../presentation/time.js';
import { nameArgument } from '../arguments.js';
import { apiCommand, noun, type Outcome } from '../command.js';
import { fieldOptions, valuesOf } from '../flags.js';
import { listed, listOptions, type ListOptions } from '../lists.js';
import { confirm, type Consent } from '../prompts.js';
import { table, type Columns } from '../tables.js';

const COLUMNS: Columns<Schemas['Instance']> = {
  site: ({ siteDomain }) => siteDomain,
  'instance ID': ({ instanceId }) => instanceId,
  revoked: ({ revoked }) => revoked,
  entitlements: ({ entitlements }) => entitlements,
};

const shown = (data: Schemas['Instance']): Outcome => ({ data, lines: table([data], COLUMNS) });

export function addInstances(program: Command): void {
  const instance = noun(
    program,
    'instance',
    "a component's instances, one for each site",
    'list widget',
  ).alias('instances');
  const all = { example: 'widget', arguments: [nameArgument('component')], options: listOptions() };
  const one = {
    example: 'widget blog.example.com',
    arguments: [nameArgument('component'), new Argument('<site>', "the site's domain")],
  };

  apiCommand(
    instance,
    { ...all, name: 'list', summary: 'list the instances' },
    (keyloft, [name]: [string], options: ListOptions) =>
      listed(options, (query) => keyloft.component(name).listInstances(query), COLUMNS),
  );

  apiCommand(
    instance,
    { ...one, name: 'show', summary: "show a site's instance" },
    async (keyloft, [name, site]: [string, string]) => shown(await keyloft.component(name).getInstance(site)),
  );

  apiCommand(
    instance,
    {
      ...one,
      name: 'provision',
      summary: 'give a site an instance, or change its entitlements',
      options: fieldOptions(INSTANCE_FIELDS),
    },
    async (keyloft, [name, site]: [string, string], options: object) =>
      shown(await keyloft.component(name).provision(site, valuesOf(INSTANCE_FIELDS, options))),
  );

  apiCommand(
    instance,
    { ...one, name: 'revoke', summary: "revoke a site's instance for good", asks: true },
    async (keyloft, [name, site]: [string, string], options: Consent) => {
      await confirm(options, `Every token signed so far for ${site} will be refused, for good.`);
      return shown(await keyloft.component(name).revokeInstance(site));
    },
  );

  apiCommand(
    instance,
    {
      name: 'revoke-id',
      summary: "revoke an instance ID for good, another issuer's too",
      example: 'widget "$INSTANCE_ID"',
      arguments: [nameArgument('component'), new Argument('<id>', 'the instance ID')],
      asks: true,
    },
    async (keyloft, [name, id]: [string, string], options: Consent) => {
      await confirm(options, `Every token of instance ${id} will be refused, for good.`);
      const data = await keyloft.component(name).revokeId(id);
      return { data, lines: [`Revoked ${data.instanceId}.`] };
    },
  );

  apiCommand(
    instance,
    { ...all, name: 'revocations', summary: 'list the revoked IDs' },
    (keyloft, [name]: [string], options: ListOptions) =>
      listed(options, (query) => keyloft.component(name).listRevocations(query), {
        'instance ID': ({ instanceId }) => instanceId,
        revoked: ({ revokedAt }) => formatTime(revokedAt),
      }),
  );
}
