import { LIMITS_OF, type Where } from './limits.js';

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
  'audit',
  'delegate',
  'admin',
] as const;

export type Action = (typeof ACTIONS)[number];

/** The actions that come with another. */
export const IMPLIED: Partial<Record<Action, readonly Action[]>> = {
  rotate: ['read'],
  manage: ['read', 'provision', 'rotate'],
  audit: ['read'],
  admin: ACTIONS,
};

export interface Grant {
  actions: Action[];
  /** Everything, a kind, an owner, or those whose names start with a prefix: see `SCOPE` */
  on: string;
  /** Limits what `sign` and `sign-edit` may sign */
  where?: Where;
}

/** The kind can be a star only before a prefix. */
export const SCOPE = /^(\*|[a-z]+\/(\*|[A-Za-z0-9][\w-]{0,63}\*?)|\*\/[A-Za-z0-9][\w-]{0,63}\*)$/;

export const SIGNING: readonly Action[] = ['sign', 'sign-edit'];

export const gives = ({ actions }: Pick<Grant, 'actions'>, action: Action): boolean =>
  actions.some((given) => given === action || IMPLIED[given]?.includes(action));

/** It takes any JSON, since a row is judged before its MAC is. */
function hasOnly(grant: unknown, known: readonly unknown[], scope: RegExp): boolean {
  const { actions, on, ...rest } = (grant ?? {}) as Record<string, unknown>;
  return (
    Object.keys(rest).length === 0 &&
    typeof on === 'string' &&
    scope.test(on) &&
    Array.isArray(actions) &&
    actions.every((action) => known.includes(action))
  );
}

/** False for a grant with an action, a scope or a limit that only a later version knows. It then allows nothing. */
export function isReadable({ where, ...grant }: Grant): boolean {
  if (!hasOnly(grant, ACTIONS, SCOPE)) return false;
  const fields: readonly string[] = LIMITS_OF[grant.on.split('/')[0] ?? ''] ?? [];
  return (
    where === undefined || (fields.length > 0 && Object.keys(where).every((field) => fields.includes(field)))
  );
}

const RELEASED_SCOPE = /^(\*|[a-z]+\/(\*|[^*]+))$/;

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
  Array.isArray(grants) && grants.every((grant) => hasOnly(grant, RELEASED_ACTIONS, RELEASED_SCOPE));
