import type { ServerResponse } from 'node:http';
import type { FastifyReply } from 'fastify';

let waiting: { response: ServerResponse; body: string }[] = [];

function sendWaiting(): void {
  const answers = waiting;
  waiting = [];
  for (const { response, body } of answers) {
    const length = String(Buffer.byteLength(body));
    response
      .writeHead(200, [
        'content-type',
        'application/json; charset=utf-8',
        'cache-control',
        'no-store',
        'content-length',
        length,
      ])
      .end(body);
  }
}

/**
 * Answers 200 past Fastify's reply pipeline. The answers of one turn of the event loop go out together at its end:
 * checking many requests and then writing many is quicker than switching between the two.
 */
export function answerDirectly(reply: FastifyReply, answer: object): void {
  const body = JSON.stringify(answer);
  if (waiting.push({ response: reply.hijack().raw, body }) === 1) setImmediate(sendWaiting);
}
