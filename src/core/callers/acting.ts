import { createParamDecorator, type ExecutionContext } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { originOf } from '../../platform/http/request-id.js';
import type { Actor } from '../changes/change.js';
import type { Caller } from './caller.js';
import { callerOf } from './gate.js';

export interface CallerActor extends Actor {
  /** Within a change, as the database has it */
  caller: Caller;
}

/** Gives a controller method the caller, as the actor of changes that wait for the nodes. */
export const Acting = createParamDecorator((_data: unknown, context: ExecutionContext): CallerActor => {
  const http = context.switchToHttp();
  const request = http.getRequest<FastifyRequest>();
  const caller = callerOf(request);
  const actor: CallerActor = {
    caller,
    name: caller.name,
    origin: originOf(request),
    conditions: request.operation?.tagged
      ? { ifMatch: request.headers['if-match'], ifNoneMatch: request.headers['if-none-match'] }
      : undefined,
    stillAllowed: async (change) => {
      if (request.admission) actor.caller = await request.admission.confirm(request, change);
    },
    confirmed: (count) => void http.getResponse<FastifyReply>().header('keyloft-unconfirmed-nodes', count),
  };
  return actor;
});
