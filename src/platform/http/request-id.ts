import { randomBytes } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import type { FastifyRequest } from 'fastify';

export const REQUEST_ID = 'x-request-id';

// Wide enough for UUIDs and the ids of proxies. Component tokens and JWTs are longer, and an API key has its prefix.
const ACCEPTED = /^(?!.*klk_)[\w.:=@+/-]{1,100}$/;

const PREFIX = `${randomBytes(6).toString('hex')}-`;
let count = 0;

/** The id that the request came with, or a new one. */
export function requestIdOf({ headers }: IncomingMessage): string {
  const given = headers[REQUEST_ID];
  const usable =
    typeof given === 'string' && ACCEPTED.test(given) && !headers.authorization?.endsWith(` ${given}`);
  return usable ? given : PREFIX + String(++count);
}

/** Where a request came from, and after a login from whom. */
export interface Origin {
  peer: string | undefined;
  requestId: string;
  subject?: string;
  email?: string;
}

export const originOf = ({ id, socket, credential }: FastifyRequest): Origin => ({
  peer: socket.remoteAddress,
  requestId: id,
  ...credential?.who,
});
