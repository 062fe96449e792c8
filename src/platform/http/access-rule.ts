import type { Action } from '../../formats/grants.js';

/** Who may call a route: anyone, any caller with a valid API key, or one who holds any of some actions. */
export type AccessRule =
  | 'anyone'
  | 'caller'
  | {
      anyOf: readonly Action[];
      /**
       * `owner`: the one in the path. `kind`: some owner of the path's kind, for a route that gets the name in its
       * body and must check that itself. `some`: the same, of any kind. `*`: everything.
       */
      on: 'owner' | 'kind' | 'some' | '*';
      /** A stale node answers too, going by the callers that it last knew. Only for what tells of the node itself. */
      evenIfStale?: boolean;
    };

export const onOwner = (...anyOf: Action[]): AccessRule => ({ anyOf, on: 'owner' });

export const ADMIN_ONLY: AccessRule = { anyOf: ['admin'], on: '*' };

export const AUDITOR: AccessRule = { anyOf: ['audit'], on: '*' };

/** The kind in a route such as `/v1/portals/:name/keys`. */
export function kindInRoute(url: string): string {
  return url.split('/')[2] ?? '';
}
