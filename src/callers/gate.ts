import { Injectable } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import { staleNode } from '../cluster/health.controller.js';
import { Replica } from '../cluster/replica.js';
import { Clock } from '../config/clock.js';
import { KeyloftError, quote } from '../errors/keyloft-error.js';
import { kindInRoute, type AccessRule, type Action } from '../http/access-rule.js';
import { CallerDirectory } from './caller-directory.js';
import type { Caller } from './caller.js';
import { actionBits } from './grants.js';
import { LastUse } from './last-use.js';

declare module 'fastify' {
  interface FastifyRequest {
    /** Null on an open route, and before the gate has seen the request. */
    caller: Caller | null;
    /** Throws if the caller may no longer make the request. */
    readmit: ((request: FastifyRequest) => void) | null;
  }
}

/** The caller, as of now: a body may be slow to arrive, and its sender may have been revoked meanwhile. */
export function callerOf(request: FastifyRequest): Caller {
  request.readmit?.(request);
  if (!request.caller) throw new Error('A route that needs a caller is open to anyone.');
  return request.caller;
}

export const nameInPath = (request: FastifyRequest): string => (request.params as { name: string }).name;

function forbidden(caller: Caller, actions: readonly Action[], on: string): KeyloftError {
  return new KeyloftError(
    'forbidden',
    `The caller ${caller.name} needs the action ${actions.join(' or ')} on ${quote(on)}.`,
  );
}

/** For a check that depends on the body, which the gate does not see. */
export function demand(caller: Caller, action: Action, kind: string, name: string): void {
  if (!caller.rights.onOwner(actionBits([action]), kind, name))
    throw forbidden(caller, [action], `${kind}/${name}`);
}

/** The one access check, for Nest's routes and the token routes alike. It runs before the body is read. */
@Injectable()
export class Gate {
  constructor(
    private readonly callers: CallerDirectory,
    private readonly replica: Replica,
    private readonly lastUse: LastUse,
    private readonly clock: Clock,
  ) {}

  /** The check for one route. It returns the refusal, if there is one. */
  checkFor(
    url: string,
    rule: Exclude<AccessRule, 'anyone'>,
  ): (request: FastifyRequest) => KeyloftError | undefined {
    const authorise = rule === 'caller' ? undefined : authoriser(rule, kindInRoute(url));
    const check = (request: FastifyRequest, cost: number): KeyloftError | undefined => {
      const now = this.clock.now();
      const caller = this.authenticate(request, now);
      if (caller instanceof KeyloftError) return caller;
      request.caller = caller;
      request.readmit = readmit;
      this.lastUse.note(caller.name, now);
      return caller.spend(cost, now) ?? authorise?.(caller, request);
    };
    const readmit = (request: FastifyRequest): void => {
      const refusal = request.caller?.superseded || !this.replica.fresh ? check(request, 0) : undefined;
      if (refusal) throw refusal;
    };
    return (request) => check(request, 1);
  }

  private authenticate({ headers: { authorization } }: FastifyRequest, now: number): Caller | KeyloftError {
    // A stale node cannot know that a caller still exists.
    if (!this.replica.fresh) return staleNode();
    if (authorization?.slice(0, 7).toLowerCase() !== 'bearer ') {
      return new KeyloftError(
        'unauthorized',
        'Send an API key in the header "Authorization: Bearer <API key>".',
      );
    }
    const caller = this.callers.authenticate(authorization.slice(7).trimStart(), now);
    if (caller === 'expired') return new KeyloftError('unauthorized', 'The API key has expired.');
    return caller ?? new KeyloftError('unauthorized', 'The API key is not known.');
  }
}

function authoriser(
  { anyOf, on }: Exclude<AccessRule, string>,
  kind: string,
): (caller: Caller, request: FastifyRequest) => KeyloftError | undefined {
  const bits = actionBits(anyOf);
  switch (on) {
    case '*':
      return (caller) => (caller.rights.onEverything(bits) ? undefined : forbidden(caller, anyOf, '*'));
    case 'kind':
      return (caller) =>
        caller.rights.ownersOf(bits, kind).length > 0 ? undefined : forbidden(caller, anyOf, `${kind}/*`);
    case 'owner':
      return (caller, request) => {
        const name = nameInPath(request);
        return caller.rights.onOwner(bits, kind, name)
          ? undefined
          : forbidden(caller, anyOf, `${kind}/${name}`);
      };
  }
}
