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
    for (const { actions, on } of grants) {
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
