import { Option, type Command } from 'commander';
import type { Schemas } from '../../client/index.js';
import { CALLER_FIELDS, CALLER_GRACE_FIELD } from '../../presentation/forms.js';
import { InputError } from '../../presentation/input-error.js';
import { formatTime, relativeTime } from '../../presentation/time.js';
import { nameArgument } from '../arguments.js';
import { apiCommand, noun, type Outcome } from '../command.js';
import { changesOf, fieldOptions, parser, valuesOf } from '../flags.js';
import { listed, listOptions, type ListOptions } from '../lists.js';
import { confirm, type Consent } from '../prompts.js';
import { details } from '../tables.js';

type Grant = Schemas['Grant'];

function addGrant(text: string, earlier: Grant[] = []): Grant[] {
  const [, actions, on] = /^([\w,-]+):(.+)$/.exec(text) ?? [];
  if (actions && on) return [...earlier, { actions: actions.split(',') as Grant['actions'], on }];
  throw new InputError('Write it as actions:owner, such as sign,verify:portals/shop or read:*.');
}

const grantOption = (): Option =>
  new Option(
    '--grant <actions:on>',
    'some of sign, sign-edit, verify, explain, provision, read, manage, reveal and admin, on *, portals/* or portals/shop (may be repeated)',
  ).argParser(parser(addGrant));

const grantsText = ({ grants }: Schemas['Identity']): string =>
  grants.map(({ actions, on }) => `${actions.join()}:${on}`).join(' ');

const lastUse = ({ lastUsedAt }: Schemas['Caller']): string =>
  lastUsedAt ? relativeTime(lastUsedAt) : 'never';

const shown = (data: Schemas['Caller']): Outcome => ({
  data,
  lines: details([
    ['Name', data.name],
    ['Grants', grantsText(data)],
    ['Expires', data.expiresAt ? formatTime(data.expiresAt) : 'never'],
    ['Rate a second', data.ratePerSecond ?? 'no limit'],
    [
      'Old API key works until',
      data.previousKeyExpiresAt ? formatTime(data.previousKeyExpiresAt) : undefined,
    ],
    ['Last used', lastUse(data)],
  ]),
});

const keyShown = (data: Schemas['CallerWithKey']): Outcome => ({
  data,
  lines: [data.apiKey],
  notes: [`That is the API key of ${data.name}. It cannot be shown again.`],
});

export function addCallers(program: Command): void {
  const parent = noun(program, 'caller', 'who may call the API, and what each may do', 'list').alias(
    'callers',
  );
  const one = { example: 'storefront', arguments: [nameArgument('caller')] };

  apiCommand(
    parent,
    {
      ...one,
      name: 'create',
      summary: 'add a caller, and print its API key',
      example: 'storefront --grant sign,verify:portals/shop',
      options: [grantOption().makeOptionMandatory(), ...fieldOptions(CALLER_FIELDS)],
    },
    async (keyloft, [name]: [string], options: { grant: Grant[] }) =>
      keyShown(
        await keyloft.callers.create({ name, grants: options.grant, ...valuesOf(CALLER_FIELDS, options) }),
      ),
  );

  apiCommand(
    parent,
    { name: 'list', summary: 'list the callers', example: '--search store', options: listOptions() },
    (keyloft, _args, options: ListOptions) =>
      listed(options, (query) => keyloft.callers.list(query), {
        name: ({ name }) => name,
        'last used': lastUse,
        expires: ({ expiresAt }) => (expiresAt ? relativeTime(expiresAt) : 'never'),
        grants: grantsText,
      }),
  );

  apiCommand(parent, { ...one, name: 'show', summary: 'show a caller' }, async (keyloft, [name]: [string]) =>
    shown(await keyloft.callers.get(name)),
  );

  apiCommand(
    parent,
    {
      ...one,
      name: 'update',
      summary: 'change a caller; given grants replace all that it has',
      example: 'storefront --rate-per-second 500',
      options: [grantOption(), ...fieldOptions(CALLER_FIELDS)],
    },
    async (keyloft, [name]: [string], options: { grant?: Grant[] }) =>
      shown(
        await keyloft.callers.update(
          name,
          changesOf(CALLER_FIELDS, options, options.grant && { grants: options.grant }),
        ),
      ),
  );

  apiCommand(
    parent,
    {
      ...one,
      name: 'rotate',
      summary: 'give a caller a new API key, and print it',
      example: 'storefront --grace 1h',
      options: fieldOptions([CALLER_GRACE_FIELD]),
      asks: true,
    },
    async (keyloft, [name]: [string], options: Consent) => {
      const body = valuesOf([CALLER_GRACE_FIELD], options);
      if (!body.graceSeconds)
        await confirm(options, `Without --grace, the API key of ${name} stops working at once.`);
      return keyShown(await keyloft.callers.rotate(name, body));
    },
  );

  apiCommand(
    parent,
    { ...one, name: 'delete', summary: 'delete a caller', asks: true },
    async (keyloft, [name]: [string], options: Consent) => {
      await confirm(options, `The API key of ${name} will stop working, for good.`);
      await keyloft.callers.delete(name);
      return { data: { deleted: name }, lines: [`Deleted the caller ${name}.`] };
    },
  );

  apiCommand(
    program,
    { name: 'whoami', summary: 'show which caller you are', example: '' },
    async (keyloft) => {
      const data = await keyloft.whoami();
      return {
        data,
        lines: details(Object.entries({ Service: keyloft.url, Caller: data.name, Grants: grantsText(data) })),
      };
    },
  );
}
