import type { Command } from 'commander';
import { Keyloft, type Schemas } from '../../client/index.js';
import type { Grant } from '../../formats/grants.js';
import { CALLER_FIELDS, CALLER_GRACE_FIELD } from '../../presentation/forms.js';
import { callerWords } from '../../presentation/grants.js';
import { identityWords } from '../../presentation/logins.js';
import { formatTime, relativeTime } from '../../presentation/time.js';
import { nameArgument } from '../arguments.js';
import { apiCommand, noun, type Outcome } from '../command.js';
import { credentialInUse } from '../connection.js';
import { changesOf, fieldOptions, valuesOf } from '../flags.js';
import { grantsText } from '../grant-syntax.js';
import { edited, grantEditOptions, grantOption, lifted, without, type GrantEdits } from '../grants.js';
import {
  apiKeyChoice,
  editedIdentities,
  identitiesBut,
  identitiesOf,
  identitiesText,
  identityEditOptions,
  identityOptions,
  type IdentityEdits,
} from '../identities.js';
import {
  labelEditOptions,
  labelFilterOption,
  labelOptions,
  labelRows,
  labelValues,
  type LabelOptions,
} from '../labels.js';
import { listed, listOptions, type ListOptions } from '../lists.js';
import { confirm, type Consent } from '../prompts.js';
import { details } from '../tables.js';
import { warn, type Line } from '../terminal.js';
import { unlessChanged } from '../unless-changed.js';

const lastUse = (time: string | null): string => (time ? relativeTime(time) : 'never');

function expiry({ expiresAt, expired }: Schemas['Caller'], format: (time: string) => string): string {
  return expiresAt ? `${expired ? 'expired ' : ''}${format(expiresAt)}` : 'never';
}

/** Asks before limits are undone. Where --grant takes something away it asks at a terminal, and warns a script. */
async function grantsAfter(
  { name, grants: present }: Schemas['Caller'],
  options: GrantEdits & Consent,
): Promise<Grant[]> {
  const grants = edited(present, options);
  const [undone, lost] = [lifted(present, options), options.grant ? without(present, grants) : []];
  const loss =
    lost.length > 0
      ? `--grant replaces all grants, so ${name} loses ${grantsText({ grants: lost })}. --add-grant keeps them.`
      : '';
  if (undone.length > 0)
    await confirm(
      options,
      `${name} could then sign without the limits of ${grantsText({ grants: undone })}. ${loss}`.trim(),
    );
  else if (loss && process.stdin.isTTY) await confirm(options, loss);
  else if (loss) warn(loss);
  return grants;
}

async function identitiesAfter(
  caller: Schemas['Caller'],
  options: IdentityEdits & Consent,
): Promise<Schemas['CallerIdentity'][]> {
  const identities = editedIdentities(identitiesOf(caller), options);
  const lost = options.identity ? identitiesBut(identitiesOf(caller), identities) : [];
  const loss = `--identity replaces all identities, so ${caller.name} loses ${identitiesText(lost)}. --add-identity keeps them.`;
  if (lost.length > 0 && process.stdin.isTTY) await confirm(options, loss);
  else if (lost.length > 0) warn(loss);
  return identities;
}

type Edits = GrantEdits & IdentityEdits & LabelOptions & Consent;

async function update(keyloft: Keyloft, name: string, options: Edits): Promise<Schemas['Caller']> {
  const others = { ...labelValues(options), ...apiKeyChoice(options) };
  if (options.apiKey === false) await confirm(options, `The API key of ${name} will stop working, for good.`);
  const ofGrants = options.grant ?? options.addGrant ?? options.removeGrant;
  const ofIdentities = options.identity ?? options.addIdentity ?? options.removeIdentity;
  if (!ofGrants && !ofIdentities)
    return keyloft.callers.update(name, changesOf(CALLER_FIELDS, options, others));
  return unlessChanged(
    () => keyloft.callers.get(name),
    async (present, conditions) => {
      const lists = {
        ...(ofGrants && { grants: await grantsAfter(present, options) }),
        ...(ofIdentities && { identities: await identitiesAfter(present, options) }),
      };
      return keyloft.callers.update(
        name,
        changesOf(CALLER_FIELDS, options, { ...others, ...lists }),
        conditions,
      );
    },
  );
}

/** An older node does not say, and all its callers have one. */
const isKeyless = ({ hasApiKey = true }: { hasApiKey?: boolean }): boolean => !hasApiKey;

const inWords = (caller: Schemas['Caller'] | Schemas['Identity']): Line[] => [
  '',
  ...callerWords(caller).flatMap(({ summary, limits, unknown }): Line[] => [
    { text: summary, tone: unknown ? 'warn' : 'plain' },
    ...limits.map((limit) => `  ${limit}`),
  ]),
];

const shown = (data: Schemas['Caller']): Outcome => ({
  data,
  lines: [
    ...details([
      ['Name', data.name],
      ...labelRows(data),
      ['Grants', grantsText(data)],
      ['Identities', identitiesText(identitiesOf(data)) || undefined],
      ['API key', isKeyless(data) ? 'none' : undefined],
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
    ...inWords(data),
    ...identitiesOf(data).map((identity) => `Open to ${identityWords(identity)}.`),
  ],
});

function keyShown({ apiKey, ...caller }: Schemas['CallerWithKey'], ...otherwise: string[]): Outcome {
  if (apiKey === '') return { data: caller, notes: otherwise };
  return {
    data: { ...caller, apiKey },
    lines: [apiKey],
    notes: [`That is the API key of ${caller.name}. It cannot be shown again.`],
  };
}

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
      options: [
        grantOption().makeOptionMandatory(),
        ...identityOptions(),
        ...fieldOptions(CALLER_FIELDS),
        ...labelOptions(),
      ],
    },
    async (keyloft, [name]: [string], options: { grant: Grant[] } & IdentityEdits & LabelOptions) =>
      keyShown(
        await keyloft.callers.create({
          name,
          grants: options.grant,
          identities: options.identity,
          ...apiKeyChoice(options),
          ...valuesOf(CALLER_FIELDS, options),
          ...labelValues(options),
        }),
        `Added the caller ${name}, with no API key.`,
      ),
  );

  apiCommand(
    parent,
    {
      name: 'list',
      summary: 'list the callers',
      example: '--search store',
      options: [...listOptions(), labelFilterOption()],
    },
    (keyloft, _args, options: ListOptions) =>
      listed(
        options,
        (query) => keyloft.callers.list(query),
        {
          name: ({ name }) => name,
          'last used': ({ lastUsedAt }) => lastUse(lastUsedAt),
          expires: (caller) => expiry(caller, relativeTime),
          grants: grantsText,
        },
        {
          identities: (caller) =>
            [identitiesText(identitiesOf(caller)), isKeyless(caller) ? '(no API key)' : ''].join(' ').trim(),
        },
      ),
  );

  apiCommand(
    parent,
    { ...one, name: 'show', summary: 'show a caller, and what it may do' },
    async (keyloft, [name]: [string]) => shown(await keyloft.callers.get(name)),
  );

  apiCommand(
    parent,
    {
      ...one,
      name: 'update',
      summary: 'change a caller; --grant and --identity replace all that it has',
      example: 'storefront --add-grant explain:portals/shop',
      options: [
        grantOption(),
        ...grantEditOptions(),
        ...identityEditOptions(),
        ...fieldOptions(CALLER_FIELDS),
        ...labelEditOptions(),
      ],
      asks: true,
    },
    async (keyloft, [name]: [string], options: Edits) => shown(await update(keyloft, name, options)),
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
        await confirm(
          options,
          `Without --grace, the API key of ${name} stops working at once. So does any login.`,
        );
      else if (isKeyless(await keyloft.callers.get(name)))
        await confirm(options, `${name} has no API key, so its logins end at once, with no grace.`);
      return keyShown(await keyloft.callers.rotate(name, body));
    },
  );

  apiCommand(
    parent,
    { ...one, name: 'delete', summary: 'delete a caller', asks: true },
    async (keyloft, [name]: [string], options: Consent) => {
      await confirm(options, `The API key of ${name} will stop working, for good. So will any login.`);
      await keyloft.callers.delete(name);
      return { data: { deleted: name }, lines: [`Deleted the caller ${name}.`] };
    },
  );

  apiCommand(
    program,
    { name: 'whoami', summary: 'show which caller you are', example: '' },
    async (keyloft) => {
      const data = await keyloft.whoami();
      const login = credentialInUse()?.login;
      return {
        data,
        lines: [
          ...details(
            Object.entries({
              Service: keyloft.url,
              Caller: data.name,
              'Logged in as': data.subject,
              'E-mail': data.email,
              'Login ends': login && formatTime(login.expiresAt),
              Grants: grantsText(data),
            }),
          ),
          ...inWords(data),
        ],
      };
    },
  );
}
