import { ACTIONS, type Action } from '../../platform/http/access-rule.js';

export interface Grant {
  actions: Action[];
  /** `*`, `portals/*` or `portals/shop` */
  on: string;
}

/** The names of the kinds that the service was built with. */
export class KindNames {
  constructor(readonly all: readonly string[]) {}
}

/** It takes any JSON, since a row is judged before its MAC is. */
function hasOnly(grant: unknown, known: readonly unknown[]): boolean {
  const { actions, on, ...rest } = (grant ?? {}) as Record<string, unknown>;
  return (
    Object.keys(rest).length === 0 &&
    typeof on === 'string' &&
    /^(\*|[a-z]+\/(\*|[^*]+))$/.test(on) &&
    Array.isArray(actions) &&
    actions.every((action) => known.includes(action))
  );
}

/** False for a grant with an action, a scope or a limit that only a later version knows. It then allows nothing. */
export const isReadable = (grant: Grant): boolean => hasOnly(grant, ACTIONS);

const RELEASED_ACTIONS = [
  'sign',
  'sign-edit',
  'verify',
  'explain',
  'provision',
  'read',
  'manage',
  'reveal',
  'admin',
];

/** False if version 0.2.0 would misread one of them, since it ignores what it does not know. */
export const suitOlderNodes = (grants: unknown): boolean =>
  Array.isArray(grants) && grants.every((grant) => hasOnly(grant, RELEASED_ACTIONS));

const IMPLIED: Partial<Record<Action, readonly Action[]>> = { manage: ['read', 'provision'], admin: ACTIONS };

export const actionBit = (action: Action): number => 1 << ACTIONS.indexOf(action);

/** A set of actions as bits, so that the check on the token path allocates nothing. */
export function actionBits(actions: readonly Action[]): number {
  return actions.reduce((bits, action) => bits | actionBit(action), 0);
}

/** What some grants allow. Each method takes the bits of actions, any one of which will do. */
export class Rights {
  private everywhere = 0;
  private readonly byKind = new Map<string, Map<string, number>>();

  constructor(grants: readonly Grant[]) {
    for (const { actions, on } of grants.filter(isReadable)) {
      const bits = actionBits(actions.flatMap((action) => [action, ...(IMPLIED[action] ?? [])]));
      const [kind = '', name] = on.split('/');
      if (name === undefined) {
        this.everywhere |= bits;
        continue;
      }
      const names = this.byKind.get(kind) ?? new Map<string, number>();
      this.byKind.set(kind, names.set(name, (names.get(name) ?? 0) | bits));
    }
  }

  onEverything(bits: number): boolean {
    return (this.everywhere & bits) !== 0;
  }

  onOwner(bits: number, kind: string, name: string): boolean {
    const names = this.byKind.get(kind);
    return ((this.everywhere | (names?.get('*') ?? 0) | (names?.get(name) ?? 0)) & bits) !== 0;
  }

  /** The owners of a kind on which the actions are allowed. */
  ownersOf(bits: number, kind: string): 'all' | string[] {
    if (this.onOwner(bits, kind, '*')) return 'all';
    return [...(this.byKind.get(kind) ?? [])].filter(([, granted]) => granted & bits).map(([name]) => name);
  }
}
