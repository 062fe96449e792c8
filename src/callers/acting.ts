import { createParamDecorator, type ExecutionContext } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import type { Actor } from '../audit/change.js';
import type { Caller } from './caller.js';
import { callerOf } from './gate.js';

export interface CallerActor extends Actor {
  caller: Caller;
}

/** Gives a controller method the caller, as the actor of changes that wait for the nodes. */
export const Acting = createParamDecorator((_data: unknown, context: ExecutionContext): CallerActor => {
  const http = context.switchToHttp();
  const request = http.getRequest<FastifyRequest>();
  const caller = callerOf(request);
  return {
    caller,
    name: caller.name,
    stillAllowed: () => void callerOf(request),
    confirmed: (count) => void http.getResponse<FastifyReply>().header('keyloft-unconfirmed-nodes', count),
  };
});
