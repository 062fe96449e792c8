/** Those of the core, and a component's own two: `sign-edit` and `provision`. */
export const ACTIONS = [
  'sign',
  'sign-edit',
  'verify',
  'explain',
  'provision',
  'read',
  'rotate',
  'manage',
  'hold',
  'reveal',
  'admin',
] as const;

export type Action = (typeof ACTIONS)[number];

/** The actions that come with another. */
export const IMPLIED: Partial<Record<Action, readonly Action[]>> = {
  rotate: ['read'],
  manage: ['read', 'provision', 'rotate'],
  admin: ACTIONS,
};

export interface Grant {
  actions: Action[];
  /** `*`, `portals/*` or `portals/shop` */
  on: string;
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
