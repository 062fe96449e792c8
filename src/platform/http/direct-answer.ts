import type { ServerResponse } from 'node:http';
import type { FastifyReply } from 'fastify';
import { REQUEST_ID } from './request-id.js';

let waiting: { response: ServerResponse; status: number; headers: string[]; body: string }[] = [];

function sendWaiting(): void {
  const answers = waiting;
  waiting = [];
  for (const { response, status, headers, body } of answers) response.writeHead(status, headers).end(body);
}

/**
 * Answers past Fastify's reply pipeline. The answers of one turn of the event loop go out together at its end:
 * checking many requests and then writing many is quicker than switching between the two.
 * `headers` holds names and values in turn, and is added to.
 */
export function sendDirectly(reply: FastifyReply, status: number, headers: string[], body: string): void {
  headers.push(
    'cache-control',
    'no-store',
    REQUEST_ID,
    reply.request.id,
    'content-length',
    String(Buffer.byteLength(body)),
  );
  if (waiting.push({ response: reply.hijack().raw, status, headers, body }) === 1) setImmediate(sendWaiting);
}

export function answerDirectly(reply: FastifyReply, answer: object): void {
  sendDirectly(reply, 200, ['content-type', 'application/json; charset=utf-8'], JSON.stringify(answer));
}
