import type { Command } from 'commander';
import { Keyloft, type Schemas } from '../../client/index.js';
import type { Values } from '../../presentation/fields.js';
import { CALLER_FIELDS, CALLER_GRACE_FIELD } from '../../presentation/forms.js';
import { formatTime, relativeTime } from '../../presentation/time.js';
import { nameArgument } from '../arguments.js';
import { apiCommand, noun, type Outcome } from '../command.js';
import { changesOf, fieldOptions, valuesOf } from '../flags.js';
import {
  edited,
  grantEditOptions,
  grantOption,
  grantsText,
  without,
  type Grant,
  type GrantEdits,
} from '../grants.js';
import { listed, listOptions, type ListOptions } from '../lists.js';
import { confirm, type Consent } from '../prompts.js';
import { details } from '../tables.js';
import { warn } from '../terminal.js';

const lastUse = (time: string | null): string => (time ? relativeTime(time) : 'never');

function expiry({ expiresAt, expired }: Schemas['Caller'], format: (time: string) => string): string {
  return expiresAt ? `${expired ? 'expired ' : ''}${format(expiresAt)}` : 'never';
}

/** Asks at a terminal before --grant takes anything away. A script gets a warning. */
async function grantsAfter(keyloft: Keyloft, name: string, options: GrantEdits & Consent): Promise<Values> {
  if (!(options.grant ?? options.addGrant ?? options.removeGrant)) return {};
  const present = (await keyloft.callers.get(name)).grants;
  const grants = edited(present, options);
  const lost = options.grant ? without(present, grants) : [];
  if (lost.length > 0) {
    const text = `--grant replaces all grants, so ${name} loses ${grantsText({ grants: lost })}. --add-grant keeps them.`;
    if (process.stdin.isTTY) await confirm(options, text);
    else warn(text);
  }
  return { grants };
}

const shown = (data: Schemas['Caller']): Outcome => ({
  data,
  lines: details([
    ['Name', data.name],
    ['Grants', grantsText(data)],
    ['Expires', expiry(data, formatTime)],
    ['Rate a second', data.ratePerSecond ?? 'no limit'],
    [
      'Old API key works until',
      data.previousKeyExpiresAt ? formatTime(data.previousKeyExpiresAt) : undefined,
    ],
    ['Last used', lastUse(data.lastUsedAt)],
    ['New API key last used', data.previousKeyExpiresAt ? lastUse(data.keyLastUsedAt) : undefined],
    ['Old API key last used', data.previousKeyExpiresAt ? lastUse(data.previousKeyLastUsedAt) : undefined],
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
        'last used': ({ lastUsedAt }) => lastUse(lastUsedAt),
        expires: (caller) => expiry(caller, relativeTime),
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
      summary: 'change a caller; --grant replaces all its grants',
      example: 'storefront --add-grant explain:portals/shop',
      options: [grantOption(), ...grantEditOptions(), ...fieldOptions(CALLER_FIELDS)],
      asks: true,
    },
    async (keyloft, [name]: [string], options: GrantEdits & Consent) =>
      shown(
        await keyloft.callers.update(
          name,
          changesOf(CALLER_FIELDS, options, await grantsAfter(keyloft, name, options)),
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
