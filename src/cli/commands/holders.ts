import { Argument, Option, type Command } from 'commander';
import type { Schemas } from '../../client/index.js';
import { relativeTime } from '../../presentation/time.js';
import { ownerArgument, ownerOf, parsePositive, type OwnerName } from '../arguments.js';
import { apiCommand, noun, type Outcome } from '../command.js';
import { parser } from '../flags.js';
import { listed, listOptions, type ListOptions } from '../lists.js';
import { confirm, type Consent } from '../prompts.js';
import type { Columns } from '../tables.js';
import { InputError } from '../../presentation/input-error.js';

type HolderArgs = [OwnerName, string];

const COLUMNS: Columns<Schemas['Holder']> = {
  holder: ({ name }) => name,
  type: ({ synced, leaseSeconds }) => (synced ? (leaseSeconds ? 'leased' : 'synced') : 'declared'),
  verifies: ({ verifies }) => verifies,
  has: ({ has }) => has.join(', '),
  'signs with': ({ signsWith }) => signsWith ?? '',
  state: ({ ahead, behind }) => (ahead ? 'ahead' : behind ? 'behind' : 'level'),
  seen: ({ seenAt }) => relativeTime(seenAt),
  note: ({ error, note }) => error ?? note ?? '',
};

const parseVersions = (text: string, earlier: number[] = []): number[] =>
  text === 'none' ? [] : [...earlier, ...text.split(',').map((part) => parsePositive(part.trim()))];

function holding({ label }: OwnerName, data: Schemas['ChangedHolder'], notes: string[] = []): Outcome {
  const { name, has, signsWith, promoted } = data;
  const keys = has.length === 0 ? 'no key' : `${has.length > 1 ? 'keys' : 'key'} ${has.join(', ')}`;
  const texts = [
    `${name} has ${keys} of ${label}${signsWith === null ? '' : `, and signs with key ${signsWith}`}.`,
    ...(promoted === undefined ? [] : [`Key ${promoted} is now primary.`]),
  ];
  return { data, lines: texts.map((text) => ({ text, tone: 'good' })), notes };
}

export function addHolders(program: Command): void {
  const summary = "record who has a copy of an owner's keys, so that rotation waits for them";
  const parent = noun(program, 'holder', summary, 'list portals/shop').alias('holders');
  const one = {
    example: 'portals/shop oxomi',
    arguments: [ownerArgument(), new Argument('<holder>', "the holder's name")],
  };

  apiCommand(
    parent,
    {
      ...one,
      name: 'add',
      summary: 'declare a holder that a person speaks for, or change one',
      options: [
        new Option('--note <text|none>', 'who it is, or how it gets a key'),
        new Option('--verifies', 'it checks tokens with its copy; a new holder does unless told otherwise'),
        new Option('--no-verifies', 'it only signs'),
      ],
    },
    async (keyloft, [owner, name]: HolderArgs, { note, verifies }: Schemas['HolderDeclaration']) => {
      const body = { note: note === 'none' ? null : note, verifies };
      const data = await ownerOf(keyloft, owner).declareHolder(name, body);
      const command = `keyloft holder confirm ${owner.label} ${name}`;
      return holding(owner, data, [
        ...(data.verifies ? [`A new key now waits until you run: ${command} --has VERSIONS`] : []),
        ...(data.signs ? [] : [`If it signs, say with which key: ${command} --signs-with VERSION`]),
      ]);
    },
  );

  apiCommand(
    parent,
    {
      name: 'list',
      summary: 'list the holders, and the keys that each has',
      example: 'portals/shop',
      arguments: [ownerArgument()],
      options: listOptions(),
    },
    (keyloft, [owner]: [OwnerName], options: ListOptions) =>
      listed(options, (query) => ownerOf(keyloft, owner).listHolders(query), COLUMNS),
  );

  apiCommand(
    parent,
    {
      ...one,
      name: 'confirm',
      summary: 'say which keys a declared holder has now',
      example: 'portals/shop oxomi --has 2',
      options: [
        new Option('--has <versions|none>', 'every key that it has, such as 1,2').argParser(
          parser(parseVersions),
        ),
        new Option('--signs-with <version|none>', 'the key that it signs with').argParser(
          parser((text) => (text === 'none' ? text : parsePositive(text))),
        ),
      ],
    },
    async (
      keyloft,
      [owner, name]: HolderArgs,
      { has, signsWith }: { has?: number[]; signsWith?: number | 'none' },
    ) => {
      if (has === undefined && signsWith === undefined)
        throw new InputError('Say what it has with --has, or what it signs with by --signs-with.');
      const body = { has, signsWith: signsWith === 'none' ? null : signsWith };
      return holding(owner, await ownerOf(keyloft, owner).confirmHolder(name, body));
    },
  );

  apiCommand(
    parent,
    {
      ...one,
      name: 'accept',
      summary: 'let a program that is ahead of a restored Keyloft take the keys that Keyloft has',
      example: 'applications/forms forms-1',
      asks: true,
    },
    async (keyloft, [owner, name]: HolderArgs, options: Consent) => {
      await confirm(
        options,
        `${name} will drop the keys of ${owner.label} that Keyloft has lost, and may have their last copy. It will also take back any key whose disabling was lost.`,
      );
      const data = await ownerOf(keyloft, owner).acceptHolder(name);
      return { data, lines: [`${name} takes the keys that Keyloft has at its next call.`] };
    },
  );

  apiCommand(
    parent,
    { ...one, name: 'remove', summary: 'forget a holder, so that it holds nothing back', asks: true },
    async (keyloft, [owner, name]: HolderArgs, options: Consent) => {
      await confirm(
        options,
        `Rotations of ${owner.label} will no longer wait for ${name}, even one that waits now.`,
      );
      await ownerOf(keyloft, owner).removeHolder(name);
      return {
        data: { removed: name },
        lines: [`Removed the holder ${name} of ${owner.label}.`],
        notes: ['It keeps its copy of the keys. A program that still runs comes back at its next call.'],
      };
    },
  );
}
