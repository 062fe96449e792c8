import { Option, type Command } from 'commander';
import type { Schemas } from '../../client/index.js';
import { labelledValues, type Values } from '../../presentation/fields.js';
import { stepText } from '../../presentation/key-advice.js';
import type { KindView } from '../../presentation/kinds/kind-view.js';
import { changeable } from '../../presentation/request-fields.js';
import { formatTime } from '../../presentation/time.js';
import { nameArgument } from '../arguments.js';
import { apiCommand } from '../command.js';
import { changesOf, exampleFlags, fieldOptions, valuesOf } from '../flags.js';
import { readSecret, secretOptions, type SecretOptions } from '../input.js';
import { listed, listOptions, type ListOptions } from '../lists.js';
import { confirm, type Consent } from '../prompts.js';
import { details, type Columns } from '../tables.js';

export const forceOption = (): Option => new Option('--force', 'even if a key was used in the last 24 hours');

export const shownOnce = ({ secret }: { secret?: string }): string[] =>
  secret === undefined
    ? []
    : ['The secret is shown only now. After this it takes an audited "keyloft key reveal".'];

function columnsOf({ settings }: KindView): Columns<Values & { name: string; createdAt: string }> {
  const shown = settings
    .slice(0, 2)
    .map(({ label, name }) => [label, (owner: Values) => owner[name]] as const);
  return {
    name: ({ name }) => name,
    ...Object.fromEntries(shown),
    registered: ({ createdAt }) => formatTime(createdAt),
  };
}

/** The verbs with which every kind's owners are registered, read, changed and deleted. */
export function addOwnerVerbs(parent: Command, view: KindView): void {
  const { kind, noun, exampleName, settings } = view;
  const one = { arguments: [nameArgument(noun)], example: exampleName };
  const changes = changeable(settings).map((field) => ({ ...field, required: false }));

  apiCommand(
    parent,
    {
      ...one,
      name: 'register',
      summary: `register a new ${noun}, with its first key`,
      example: exampleName + exampleFlags(settings) + (view.secretIssuer ? ' --secret-stdin' : ''),
      options: [...fieldOptions(settings), ...secretOptions()],
    },
    async (keyloft, [name]: [string], options: SecretOptions) => {
      const body = { name, ...valuesOf(settings, options), ...(await readSecret(options)) };
      const data = await keyloft.owners(kind).register(body);
      const rows = details([
        ['Instance ID', 'instance' in data ? data.instance?.instanceId : undefined],
        ['Key', data.keyVersion],
        ['Secret', data.secret],
      ]);
      return {
        data,
        lines: [{ text: `Registered ${kind}/${name}.`, tone: 'good' }, ...rows],
        notes: [
          ...shownOnce(data),
          ...(data.keyVersion ? (view.holderAdvice?.(`${kind}/${name}`, data) ?? []) : []),
        ],
      };
    },
  );

  apiCommand(
    parent,
    { name: 'list', summary: `list the ${kind}`, example: `--search ${exampleName}`, options: listOptions() },
    (keyloft, _args, options: ListOptions) =>
      listed(options, (query) => keyloft.owners(kind).list(query), columnsOf(view)),
  );

  apiCommand(
    parent,
    { ...one, name: 'show', summary: 'show its settings' },
    async (keyloft, [name]: [string]) => {
      const data = await keyloft.owner(kind, name).get();
      const lines = details([
        ['Name', data.name],
        ...labelledValues(settings, data),
        ['Registered', formatTime(data.createdAt)],
        ['Primary key', data.primaryVersion],
        ['Next step', data.nextStep && stepText(data.nextStep)],
      ]);
      return { data, lines };
    },
  );

  apiCommand(
    parent,
    {
      ...one,
      name: 'update',
      summary: 'change its settings',
      example: exampleName + exampleFlags(changes.slice(0, 1)),
      options: fieldOptions(changes),
    },
    async (keyloft, [name]: [string], options: object) => {
      const data = await keyloft.owner(kind, name).update(changesOf(changes, options));
      return { data, lines: details(labelledValues(settings, data)) };
    },
  );

  apiCommand(
    parent,
    {
      ...one,
      name: 'delete',
      summary: 'delete it, and destroy its keys',
      options: [forceOption()],
      asks: true,
    },
    async (keyloft, [name]: [string], options: Consent & Schemas['Force']) => {
      await confirm(options, `This deletes ${kind}/${name} and destroys its keys for good.`);
      await keyloft.owner(kind, name).delete({ force: options.force });
      return { data: { deleted: name }, lines: [`Deleted ${kind}/${name}.`] };
    },
  );
}
