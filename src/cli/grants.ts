import { Option } from 'commander';
import type { Schemas } from '../client/index.js';
import { InputError } from '../presentation/input-error.js';
import { parser } from './flags.js';

export type Grant = Schemas['Grant'];

function addGrant(text: string, earlier: Grant[] = []): Grant[] {
  const [, actions, on] = /^([\w,-]+):(.+)$/.exec(text) ?? [];
  if (actions && on) return [...earlier, { actions: actions.split(',') as Grant['actions'], on }];
  throw new InputError('Write it as actions:owner, such as sign,verify:portals/shop or read:*.');
}

export const grantOption = (): Option =>
  new Option(
    '--grant <actions:on>',
    'some of sign, sign-edit, verify, explain, provision, read, manage, reveal and admin, on *, portals/* or portals/shop (may be repeated)',
  ).argParser(parser(addGrant));

export const grantsText = ({ grants }: { grants: Grant[] }): string =>
  grants.map(({ actions, on }) => `${actions.join()}:${on}`).join(' ');

export interface GrantEdits {
  grant?: Grant[];
  addGrant?: Grant[];
  removeGrant?: Grant[];
}

export const grantEditOptions = (): Option[] =>
  ['add', 'remove'].map((verb) =>
    new Option(`--${verb}-grant <actions:on>`, `${verb} these actions, and keep the others (may be repeated)`)
      .argParser(parser(addGrant))
      .conflicts('grant'),
  );

/** The actions in `grants` that `others` does not list on the same owner. */
export function without(grants: readonly Grant[], others: readonly Grant[]): Grant[] {
  return grants
    .map(({ actions, on }) => ({
      on,
      actions: actions.filter(
        (action) => !others.some((other) => other.on === on && other.actions.includes(action)),
      ),
    }))
    .filter(({ actions }) => actions.length > 0);
}

export function edited(
  present: Grant[],
  { grant, addGrant: added = [], removeGrant: removed = [] }: GrantEdits,
): Grant[] {
  const absent = without(removed, present);
  // Otherwise someone would believe that access is gone which another grant still gives.
  if (absent.length > 0)
    throw new InputError(
      `The caller has no grant ${grantsText({ grants: absent })}. It has ${grantsText({ grants: present })}.`,
    );
  const kept = without(present, removed);
  return grant ?? [...kept, ...without(added, kept)];
}
