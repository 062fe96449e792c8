import { gives, isReadable, SIGNING, type Action, type Grant } from './grants.js';
import { isInside, type Where } from './limits.js';
import { Scope } from './scope.js';

/** What some grants allow. The service enforces it, and the console shows only that. */
export class Rights {
  private readonly grants: Grant[];
  private readonly scopes = new Map<Action, Scope>();
  /** Whether any grant has a `where` */
  readonly limited: boolean;

  constructor(grants: readonly Grant[]) {
    this.grants = grants.filter(isReadable);
    this.limited = this.grants.some(({ where }) => where);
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

  /** The limits of the grants that allow an action on an owner. Undefined if one of them has none. */
  limitsOn(action: Action, { kind, name }: { kind: string; name: string }): Where[] | undefined {
    const limits = this.giving(action, `${kind}/${name}`).map(({ where }) => where);
    return limits.every((where) => where !== undefined) ? limits : undefined;
  }

  /** The first action of a grant that allows more than these rights do, if there is one. */
  actionBeyond({ actions, on, where }: Grant): Action | undefined {
    return actions.find(
      (action) =>
        !this.giving(action, on).some((own) => !SIGNING.includes(action) || isInside(where, own.where)),
    );
  }

  private giving(action: Action, on: string): Grant[] {
    return this.grants.filter((grant) => gives(grant, action) && new Scope([grant.on]).covers(on));
  }

  /** The owners of a kind that any grant names one by one. */
  named(kind: string): string[] {
    return new Scope(this.grants.map(({ on }) => on)).named(kind);
  }
}
