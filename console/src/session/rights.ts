import type { Schemas } from '../../../src/client/index.js';

type Grant = Schemas['Grant'];
export type Action = Grant['actions'][number];

function allows({ actions }: Grant, action: Action): boolean {
  const managed = (action === 'read' || action === 'provision') && actions.includes('manage');
  return managed || actions.includes(action) || actions.includes('admin');
}

/** Decides only what is shown. The service checks every request itself. */
export class Rights {
  readonly admin: boolean;

  constructor(private readonly grants: readonly Grant[]) {
    this.admin = grants.some(({ actions }) => actions.includes('admin'));
  }

  on(action: Action, { kind, name }: { kind: string; name: string }): boolean {
    return this.scopes(action).some((on) => ['*', `${kind}/*`, `${kind}/${name}`].includes(on));
  }

  onSome(action: Action, kind: string): boolean {
    return this.scopes(action).some((on) => on === '*' || on.startsWith(`${kind}/`));
  }

  /** The owners of a kind that the grants name one by one. */
  named(kind: string): string[] {
    const names = this.grants.flatMap(({ on }) => (on.startsWith(`${kind}/`) ? on.split('/').slice(1) : []));
    return [...new Set(names)].filter((name) => name !== '*');
  }

  private scopes(action: Action): string[] {
    return this.grants.filter((grant) => allows(grant, action)).map(({ on }) => on);
  }
}
