import { Option } from 'commander';
import { gives, isReadable, SIGNING, type Grant } from '../formats/grants.js';
import { canonicalJson } from '../formats/json.js';
import { Rights } from '../formats/rights.js';
import { Scope } from '../formats/scope.js';
import { InputError } from '../presentation/input-error.js';
import { parser } from './flags.js';
import { GRANT_HELP, grantsText, parseGrant } from './grant-syntax.js';

const collect = parser<Grant[]>((text, earlier = []) => [...earlier, parseGrant(text)]);

export const grantOption = (): Option =>
  new Option('--grant <actions:on>', `${GRANT_HELP} (may be repeated)`).argParser(collect);

export interface GrantEdits {
  grant?: Grant[];
  addGrant?: Grant[];
  removeGrant?: Grant[];
}

export const grantEditOptions = (): Option[] =>
  ['add', 'remove'].map((verb) =>
    new Option(`--${verb}-grant <actions:on>`, `${verb} these actions, and keep the others (may be repeated)`)
      .argParser(collect)
      .conflicts('grant'),
  );

/** All of a grant but its actions, with the fields that this version does not know. */
function termsOf({ where, ...grant }: Grant): string {
  const limits = Object.entries(where ?? {}).map(
    ([name, value]) => [name, Array.isArray(value) ? value.toSorted() : value] as const,
  );
  return canonicalJson({ ...grant, actions: [], where: where ? Object.fromEntries(limits) : null });
}

type Match = (grant: Grant, other: Grant) => boolean;

const sameTerms: Match = (grant, other) => termsOf(grant) === termsOf(other);

/** A removal that names no limits takes its actions from every grant on that scope. */
const removes: Match = (grant, removal) =>
  sameTerms(grant, removal) || sameTerms({ actions: [], on: grant.on }, removal);

function withActions(grant: Grant, actions: Grant['actions']): Grant {
  const changed = { ...grant, actions };
  // A `where` binds only signing, and the service refuses one that binds nothing.
  if (
    actions.length < grant.actions.length &&
    isReadable(changed) &&
    !actions.some((action) => SIGNING.includes(action))
  )
    delete changed.where;
  return changed;
}

/** What is left of `grants` without the actions of the `others` that match. */
export function without(grants: readonly Grant[], others: readonly Grant[], match = sameTerms): Grant[] {
  return grants
    .map((grant) => {
      const gone = others.filter((other) => match(grant, other)).flatMap(({ actions }) => actions);
      return withActions(
        grant,
        grant.actions.filter((action) => !gone.includes(action)),
      );
    })
    .filter(({ actions }) => actions.length > 0);
}

export function edited(
  present: Grant[],
  { grant, addGrant: added = [], removeGrant: removed = [] }: GrantEdits,
): Grant[] {
  const absent = without(removed, present, (removal, own) => removes(own, removal));
  // Otherwise someone would believe that access is gone which another grant still gives.
  if (absent.length > 0)
    throw new InputError(
      `The caller has no grant ${grantsText({ grants: absent })}. It has ${grantsText({ grants: present })}.`,
    );
  const kept = without(present, removed, removes);
  // Twice, since what is left of a limited grant may have lost its `where`, and then equal another.
  return grant ?? [...kept, ...without(without(added, kept), kept)];
}

/** The owners that a scope shares with one of a single kind, if any. */
function shared(ofKind: string, other: string): string | undefined {
  const narrowed = other.replace(/^\*\//, ofKind.replace(/\/.*/, '/'));
  if (new Scope([narrowed]).covers(ofKind)) return ofKind;
  return new Scope([ofKind]).covers(narrowed) ? narrowed : undefined;
}

/** The limited grants whose limits an edit would undo without naming them. */
export function lifted(present: Grant[], { grant, addGrant = [], removeGrant = [] }: GrantEdits): Grant[] {
  const before = new Rights(present);
  const free = (grant ?? addGrant).filter(({ where }) => !where);
  return without(
    present,
    removeGrant.filter(({ where }) => where),
  ).filter(
    (limited) =>
      limited.where &&
      SIGNING.some((action) =>
        free.some((wider) => {
          const on = shared(limited.on, wider.on);
          return (
            on &&
            gives(limited, action) &&
            gives(wider, action) &&
            before.actionBeyond({ actions: [action], on })
          );
        }),
      ),
  );
}
