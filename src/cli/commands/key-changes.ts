import { Option, type Command } from 'commander';
import { allItems, KeyloftError, type OwnerClient, type Schemas } from '../../client/index.js';
import { GRACE_FIELD } from '../../presentation/forms.js';
import {
  adviceOn,
  handOverOf,
  leakAdvice,
  unknownSecretText,
  whoIssuesSecrets,
  type AnyKey,
} from '../../presentation/key-advice.js';
import { fieldsOf } from '../../presentation/request-fields.js';
import { formatTime } from '../../presentation/time.js';
import { ownerArgument, ownerOf, parsePositive, versionArgument, type OwnerName } from '../arguments.js';
import { apiCommand, type Outcome } from '../command.js';
import { fieldOptions, parser, valuesOf } from '../flags.js';
import { readSecret, secretOptions, type SecretOptions } from '../input.js';
import { confirm, confirmAtTerminal, type Consent } from '../prompts.js';
import { details } from '../tables.js';
import { warn } from '../terminal.js';
import { forceOption, shownOnce } from './owners.js';

type KeyArgs = [OwnerName, number];

function changed({ label, view }: OwnerName, data: Schemas['AddedKey'], next: string[] = []): Outcome {
  const text = `Key ${data.version} of ${label} is now ${data.state}.${data.promoteAt ? ` Keyloft promotes it at ${formatTime(data.promoteAt)}.` : ''}`;
  return {
    data,
    lines: [{ text, tone: 'good' }, ...details([['Secret', data.secret]])],
    notes: [
      ...shownOnce(data),
      ...(view.afterKeyChange && data.state !== 'destroyed' ? [view.afterKeyChange] : []),
      ...next,
    ],
  };
}

function watch({ label }: OwnerName, { coSigning, origin }: AnyKey): string {
  if (coSigning && origin === 'generated')
    return 'Give the receiver the new secret. Keyloft cannot see when it has moved, so ask before you disable the old key.';
  return `"keyloft key list ${label}" shows when the old key can go.`;
}

const KEY_FIELDS = fieldsOf('NewKey');

const keysOf = (owner: OwnerClient): Promise<AnyKey[]> => allItems((page) => owner.listKeys(page));

const keyOf = async (owner: OwnerClient, version: number): Promise<AnyKey | undefined> =>
  (await keysOf(owner)).find((key) => key.version === version);

async function graceOf({ label }: OwnerName, options: Consent): Promise<Schemas['Promotion']> {
  const grace: Schemas['Promotion'] = valuesOf([GRACE_FIELD], options);
  if (grace.graceSeconds === 0)
    await confirm(
      options,
      `With no grace, every token under the present primary of ${label} will be refused.`,
    );
  return grace;
}

/** Asks before a step, with a warning if the key's usage speaks against it. */
async function confirmStep(
  owner: OwnerClient,
  action: 'disable' | 'destroy',
  version: number,
  options: Consent,
  effect: string,
): Promise<void> {
  const key = await keyOf(owner, version);
  const { outcome, code, detail } = key?.actions?.[action] ?? {};
  if (outcome === 'refused' && code && detail) throw new KeyloftError(code, detail);
  const advice = key && adviceOn(key);
  if (advice && (advice.tone === 'bad' || outcome === 'needs_force' || key.standing === 'co_signs'))
    warn(advice.text);
  await confirm(options, effect);
}

export function addKeyChanges(parent: Command): void {
  const one = { example: 'components/widget 1', arguments: [ownerArgument(), versionArgument()] };

  apiCommand(
    parent,
    {
      name: 'add',
      summary: 'stage a new key: it verifies, but does not sign yet',
      example: 'portals/shop --secret-stdin',
      arguments: [ownerArgument()],
      options: [...secretOptions(), ...fieldOptions(KEY_FIELDS)],
    },
    async (keyloft, [owner]: [OwnerName], options: SecretOptions) => {
      const data = await ownerOf(keyloft, owner).addKey({
        ...valuesOf(KEY_FIELDS, options),
        ...(await readSecret(options)),
      });
      return changed(
        owner,
        data,
        [
          handOverOf(owner.view, data),
          data.standing === 'needs_import' ? '' : `Then: keyloft key promote ${owner.label} ${data.version}`,
        ].filter(Boolean),
      );
    },
  );

  apiCommand(
    parent,
    {
      ...one,
      name: 'promote',
      summary: 'make a key the one that signs; the old one still verifies',
      example: 'portals/shop 2 --grace 7d',
      options: [
        ...fieldOptions([GRACE_FIELD]),
        new Option('--force', "even if an issuer's verifiers may not have the key yet"),
      ],
      asks: true,
    },
    async (keyloft, [owner, version]: KeyArgs, options: Consent & Schemas['Force']) => {
      const client = ownerOf(keyloft, owner);
      const key = await keyOf(client, version);
      if (key?.standing === 'needs_import') await confirmAtTerminal(options, unknownSecretText(owner.view));
      if (key?.leaked || key?.heldBack === 'file') await confirmAtTerminal(options, adviceOn(key).text);
      const data = await client.promoteKey(version, {
        ...(await graceOf(owner, options)),
        force: options.force,
      });
      return changed(owner, data, [watch(owner, data)]);
    },
  );

  apiCommand(
    parent,
    {
      name: 'rotate',
      summary: 'stage a new key and promote it, at once or by its timetable; also after a leak',
      example: 'components/widget',
      arguments: [ownerArgument()],
      options: [
        ...fieldOptions([GRACE_FIELD]),
        new Option('--disable-others', 'refuse every other key at once: the answer to a leak').conflicts(
          'grace',
        ),
        new Option('--expected-primary <version>', 'only if this is still the primary').argParser(
          parser(parsePositive),
        ),
        ...secretOptions(),
        ...fieldOptions(KEY_FIELDS),
      ],
      asks: true,
    },
    async (
      keyloft,
      [owner]: [OwnerName],
      options: SecretOptions & Consent & Omit<Schemas['Rotation'], 'secret'>,
    ) => {
      const { disableOthers, expectedPrimary } = options;
      const body = {
        ...(await graceOf(owner, options)),
        disableOthers,
        expectedPrimary,
        ...valuesOf(KEY_FIELDS, options),
        ...(await readSecret(options)),
      };
      const client = ownerOf(keyloft, owner);
      const primary = owner.view.sharedWith
        ? (await keysOf(client)).find(({ state }) => state === 'primary')
        : undefined;
      if (whoIssuesSecrets(owner.view, primary) && body.secret === undefined)
        await confirm(options, `Without --secret-stdin or --secret-file, ${unknownSecretText(owner.view)}`);
      if (disableOthers)
        await confirm(options, `Every token that ${owner.label} has signed so far will be refused.`);
      const data = await client.rotate(body);
      return changed(owner, data, [disableOthers ? leakAdvice(data) : watch(owner, data)]);
    },
  );

  apiCommand(
    parent,
    {
      ...one,
      name: 'disable',
      summary: "refuse a key's tokens; enable undoes it",
      options: [forceOption()],
      asks: true,
    },
    async (keyloft, [owner, version]: KeyArgs, options: Consent & Schemas['Force']) => {
      await confirmStep(
        ownerOf(keyloft, owner),
        'disable',
        version,
        options,
        `Every token under key ${version} of ${owner.label} will be refused.`,
      );
      return changed(owner, await ownerOf(keyloft, owner).disableKey(version, { force: options.force }));
    },
  );

  apiCommand(
    parent,
    { ...one, name: 'enable', summary: 'let a disabled key verify again' },
    async (keyloft, [owner, version]: KeyArgs) =>
      changed(owner, await ownerOf(keyloft, owner).enableKey(version)),
  );

  apiCommand(
    parent,
    { ...one, name: 'destroy', summary: "erase a disabled key's secret for good", asks: true },
    async (keyloft, [owner, version]: KeyArgs, options: Consent) => {
      await confirmStep(
        ownerOf(keyloft, owner),
        'destroy',
        version,
        options,
        `This erases the secret of key ${version} of ${owner.label} for good.`,
      );
      return changed(owner, await ownerOf(keyloft, owner).destroyKey(version));
    },
  );
}
