import { Injectable } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import type { Action } from '../../formats/grants.js';
import { KeyClock } from '../../platform/cluster/key-clock.js';
import { Replica } from '../../platform/cluster/replica.js';
import { selectRows } from '../../platform/database/sql.js';
import { invalid, KeyloftError, quote } from '../../platform/errors/keyloft-error.js';
import { kindInRoute, type AccessRule } from '../../platform/http/access-rule.js';
import type { Change } from '../changes/change.js';
import { fieldWithApiKey } from './api-key.js';
import { CallerDirectory } from './caller-directory.js';
import { CallerRow, macText } from './caller.entity.js';
import type { Caller } from './caller.js';
import type { Credential } from './credential.js';
import { LastUse } from './last-use.js';
import { LoginKey } from './login-key.js';

declare module 'fastify' {
  interface FastifyRequest {
    /** Null on an open route, and before the gate has seen the request. */
    credential: Credential | null;
    admission: Admission | null;
    /** The name of a caller whose credential has ended */
    expiredCaller: string | null;
  }
}

/** Repeats a route's access check. */
interface Admission {
  /** By this node's memory. Returns the refusal, if the caller may no longer make the request. */
  readmit(request: FastifyRequest): KeyloftError | undefined;
  /** By the database, and throws the refusal. Under the change lock, memory may lack the change just before. */
  confirm(request: FastifyRequest, change: Change): Promise<Caller>;
}

function credentialOf({ credential }: FastifyRequest): Credential {
  if (!credential) throw new Error('A route that needs a caller is open to anyone.');
  return credential;
}

/** The caller, as of now: a body may be slow to arrive, and its credential may have ended meanwhile. */
export function callerOf(request: FastifyRequest): Caller {
  const refusal = request.admission?.readmit(request);
  if (refusal) throw refusal;
  return credentialOf(request).caller;
}

function apiKeyIn({ headers: { authorization } }: FastifyRequest): string | undefined {
  return authorization?.slice(0, 7).toLowerCase() === 'bearer '
    ? authorization.slice(7).trimStart()
    : undefined;
}

const unknownKey = (): KeyloftError => new KeyloftError('unauthorized', 'The API key is not known.');

async function storedCaller(admitted: Credential, { db, sealer, time }: Change): Promise<Caller> {
  const [row] = await selectRows(db, CallerRow, 'WHERE name = $1', [admitted.caller.name]);
  const stored = row && sealer.macHolds(macText(row), row.mac) && admitted.asStored(row);
  if (!stored) throw unknownKey();
  if (time.now >= stored.until) throw stored.ended();
  return stored.caller;
}

export const nameInPath = (request: FastifyRequest): string => (request.params as { name: string }).name;

export function forbidden(caller: Caller, actions: readonly Action[], on?: string): KeyloftError {
  return new KeyloftError(
    'forbidden',
    `The caller ${caller.name} needs the action ${actions.join(' or ')}${on === undefined ? '' : ` on ${quote(on)}`}. An admin can grant that with "keyloft caller update --add-grant".`,
  );
}

/** For a check that depends on the body, which the gate does not see. */
export function demand(caller: Caller, action: Action, kind: string, name: string): void {
  if (!caller.rights.scope(action).has(kind, name)) throw forbidden(caller, [action], `${kind}/${name}`);
}

/** The one access check, for Nest's routes and the token routes alike. It runs before the body is read. */
@Injectable()
export class Gate {
  constructor(
    private readonly callers: CallerDirectory,
    private readonly replica: Replica,
    private readonly lastUse: LastUse,
    private readonly clock: KeyClock,
  ) {}

  /** The check for one route. It returns the refusal, if there is one. */
  checkFor(
    url: string,
    rule: Exclude<AccessRule, 'anyone'>,
  ): (request: FastifyRequest) => KeyloftError | undefined {
    const authorise = rule === 'caller' ? undefined : authoriser(rule, kindInRoute(url));
    const evenIfStale = rule !== 'caller' && rule.evenIfStale;
    const check = (request: FastifyRequest, cost: number): KeyloftError | undefined => {
      // A stale node cannot know that a caller still exists, nor that one does not.
      const stale = this.replica.fresh ? undefined : this.replica.staleRefusal();
      if (stale && !evenIfStale) return stale;
      const now = this.clock.now();
      const credential = this.authenticate(request, now);
      if (credential instanceof KeyloftError) return stale ?? credential;
      request.credential = credential;
      request.admission = admission;
      return credential.caller.spend(cost, now) ?? authorise?.(credential.caller, request);
    };
    const admission: Admission = {
      readmit: (request) => {
        const { caller, until } = credentialOf(request);
        // Most credentials have no end, and are spared the look at the clock.
        const ended = until !== Infinity && this.clock.now() >= until;
        return ended || caller.superseded || !this.replica.fresh ? check(request, 0) : undefined;
      },
      confirm: async (request, change) => {
        const caller = await storedCaller(credentialOf(request), change);
        const refusal = authorise?.(caller, request);
        if (refusal) throw refusal;
        return caller;
      },
    };
    return (request) => check(request, 1);
  }

  /** Refuses a change that would store an API key, or put one in the audit chain. */
  pastedKeyFault({ params, body }: { params?: unknown; body: unknown }): KeyloftError | undefined {
    const field = fieldWithApiKey([params, body], (text) => this.callers.find(text) !== undefined);
    return field === undefined
      ? undefined
      : invalid(`The field ${quote(field)} holds an API key. Nothing was changed.`);
  }

  /** The one step that knows which sorts of credential there are. */
  private authenticate(request: FastifyRequest, now: number): Credential | KeyloftError {
    const apiKey = apiKeyIn(request);
    if (apiKey === undefined) {
      return new KeyloftError(
        'unauthorized',
        'Send an API key in the header "Authorization: Bearer <API key>".',
      );
    }
    const key = this.callers.find(apiKey);
    if (!key) return unknownKey();
    if (key instanceof LoginKey && !key.isDatedRightly(now)) return key.ended();
    if (now >= key.until) {
      // A login ends in the ordinary way, which says nothing of its caller.
      if (!(key instanceof LoginKey)) request.expiredCaller = key.caller.name;
      return key.ended();
    }
    this.lastUse.note(key, now);
    return key;
  }
}

function authoriser(
  { anyOf, on }: Exclude<AccessRule, string>,
  kind: string,
): (caller: Caller, request: FastifyRequest) => KeyloftError | undefined {
  return (caller, request) => {
    const name = on === 'owner' ? nameInPath(request) : '*';
    for (const action of anyOf) {
      const scope = caller.rights.scope(action);
      if (
        on === 'owner'
          ? scope.has(kind, name)
          : on === '*'
            ? scope.everything
            : scope.hasSome(on === 'kind' ? kind : undefined)
      )
        return undefined;
    }
    return forbidden(caller, anyOf, on === '*' ? '*' : on === 'some' ? undefined : `${kind}/${name}`);
  };
}
