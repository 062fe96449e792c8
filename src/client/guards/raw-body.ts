import type { KeyloftError } from '../client-error.js';
import type { BodyRoom } from './body-room.js';
import { Refusal } from './visit.js';

// Only Node's requests come to where this is used.
declare const Buffer: { concat(parts: Uint8Array[]): Uint8Array };

/** Node's `IncomingMessage`, with what frameworks add to it. */
export interface NodeRequest {
  method?: string;
  url?: string;
  originalUrl?: string;
  headers: Partial<Record<string, string | string[]>>;
  body?: unknown;
  rawBody?: unknown;
  complete: boolean;
  destroyed: boolean;
  readableDidRead: boolean;
  readableEnded: boolean;
  read(): Uint8Array | null;
  unshift(bytes: Uint8Array): void;
  resume(): void;
  on(event: string, listener: () => void): void;
  removeListener(event: string, listener: () => void): void;
}

const consumed = (remedy: string): Error =>
  new Error(
    `A parser has already consumed the webhook's body, and its signature covers the raw bytes. ${remedy}`,
  );

/** Puts the bytes back once it has them all, so that a parser after the guard still finds them. */
function peek(request: NodeRequest, room: BodyRoom): Promise<Uint8Array | Refusal> {
  return new Promise((resolve, reject) => {
    const parts: Uint8Array[] = [];
    let length = 0;
    const stop = (): void =>
      listeners.forEach(([event, listener]) => request.removeListener(event, listener));
    const finish = (outcome: Uint8Array | Refusal): void => {
      stop();
      resolve(outcome);
    };
    const take = (): void => {
      try {
        for (let part = request.read(); part !== null; part = request.read()) {
          room.grow(part.length);
          parts.push(part);
          length += part.length;
        }
      } catch (error) {
        stop();
        const noRoom = error as KeyloftError;
        reject(noRoom);
        // The rest is dropped, so that the answer gets through.
        request.resume();
        return;
      }
      // Over HTTP/2 a request is complete only once it has ended, and then nothing can be put back.
      if (request.complete || String(length) === request.headers['content-length']) {
        const bytes = Buffer.concat(parts);
        finish(bytes);
        request.unshift(bytes);
      }
    };
    const listeners = Object.entries({
      readable: take,
      end: () => finish(Buffer.concat(parts)),
      close: () => finish(new Refusal(400)),
    });
    for (const [event, listener] of listeners) request.on(event, listener);
  });
}

/** The bytes that arrived, which are left in `rawBody`. `outer` is the framework's request, if it wraps Node's. */
export async function nodeBody(
  request: NodeRequest,
  outer: Pick<NodeRequest, 'body' | 'rawBody'>,
  room: BodyRoom,
): Promise<Uint8Array | string | Refusal> {
  const { rawBody, body } = outer;
  if (typeof rawBody === 'string' || ArrayBuffer.isView(rawBody)) return rawBody as Uint8Array | string;
  if (ArrayBuffer.isView(body)) return (outer.rawBody = body as Uint8Array);
  if (request.readableDidRead)
    throw consumed(
      'Put the guard before express.json(), or use express.raw(). In NestJS, create the app with { rawBody: true }.',
    );
  if (request.readableEnded || request.headers['content-length'] === '0')
    return (outer.rawBody = Buffer.concat([]));
  const bytes = request.destroyed ? new Refusal(400) : await peek(request, room);
  return bytes instanceof Refusal ? bytes : (outer.rawBody = bytes);
}

/** Reads a copy, so that the handler can still read the request. */
export async function fetchBody(request: Request, room: BodyRoom): Promise<Uint8Array | Refusal> {
  if (request.bodyUsed || request.body?.locked)
    throw consumed('Call admit() before request.json() or request.text().');
  const reader = (request.clone().body as ReadableStream<Uint8Array> | null)?.getReader();
  const parts: Uint8Array[] = [];
  let length = 0;
  while (reader) {
    const part = await reader.read().catch(() => undefined);
    if (!part) return new Refusal(400);
    if (part.done) break;
    room.grow(part.value.length);
    parts.push(part.value);
    length += part.value.length;
  }
  const bytes = new Uint8Array(length);
  for (const part of parts.reverse()) bytes.set(part, (length -= part.length));
  return bytes;
}
