import type { KeyloftError } from '../../platform/errors/keyloft-error.js';
import type { CallerRow } from './caller.entity.js';
import type { Caller } from './caller.js';

/** What a request shows to prove who is calling. It leads to a caller, and only the caller has rights. */
export interface Credential {
  readonly caller: Caller;
  /** The time from which it is refused, by the key clock */
  readonly until: number;
  /** Of a login: who it is, as `provider:sub`, and a person's e-mail address */
  readonly who?: { subject: string; email?: string };
  /** The refusal from then on */
  ended(): KeyloftError;
  /** The same credential by its caller's stored row, unless that row no longer accepts it. */
  asStored(row: CallerRow): Credential | undefined;
}
