import { IMPLIED, isReadable, type Action, type Grant } from './grants.js';
import { Scope } from './scope.js';

const gives = ({ actions }: Grant, action: Action): boolean =>
  actions.some((given) => given === action || IMPLIED[given]?.includes(action));

/** What some grants allow. The service enforces it, and the console shows only that. */
export class Rights {
  private readonly grants: Grant[];
  private readonly scopes = new Map<Action, Scope>();

  constructor(grants: readonly Grant[]) {
    this.grants = grants.filter(isReadable);
  }

  get admin(): boolean {
    return this.scope('admin').everything;
  }

  /** Where an action is allowed. It is worked out once, since every token asks. */
  scope(action: Action): Scope {
    let scope = this.scopes.get(action);
    if (!scope) {
      scope = new Scope(this.grants.filter((grant) => gives(grant, action)).map(({ on }) => on));
      this.scopes.set(action, scope);
    }
    return scope;
  }

  on(action: Action, { kind, name }: { kind: string; name: string }): boolean {
    return this.scope(action).has(kind, name);
  }

  onSome(action: Action, kind: string): boolean {
    return this.scope(action).hasSome(kind);
  }

  /** The owners of a kind that any grant names one by one. */
  named(kind: string): string[] {
    return new Scope(this.grants.map(({ on }) => on)).named(kind);
  }
}
