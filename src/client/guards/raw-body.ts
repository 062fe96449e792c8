import { Refusal } from './visit.js';

// Only Node's requests come to where this is used.
declare const Buffer: { concat(parts: Uint8Array[]): Uint8Array };

/** As much as Keyloft verifies */
const MAX_BYTES = 25 * 1024 * 1024;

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
function peek(request: NodeRequest): Promise<Uint8Array | Refusal> {
  return new Promise((resolve) => {
    const parts: Uint8Array[] = [];
    let length = 0;
    const finish = (outcome: Uint8Array | Refusal): void => {
      for (const [event, listener] of listeners) request.removeListener(event, listener);
      resolve(outcome);
    };
    const take = (): void => {
      for (let part = request.read(); part !== null; part = request.read()) {
        parts.push(part);
        length += part.length;
      }
      if (length > MAX_BYTES) {
        finish(new Refusal(413));
        request.resume();
        // Over HTTP/2 a request is complete only once it has ended, and then nothing can be put back.
      } else if (request.complete || String(length) === request.headers['content-length']) {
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
  const bytes = request.destroyed ? new Refusal(400) : await peek(request);
  return bytes instanceof Refusal ? bytes : (outer.rawBody = bytes);
}

/** Reads a copy, so that the handler can still read the request. */
export async function fetchBody(request: Request): Promise<Uint8Array | Refusal> {
  if (request.bodyUsed || request.body?.locked)
    throw consumed('Call admit() before request.json() or request.text().');
  const reader = (request.clone().body as ReadableStream<Uint8Array> | null)?.getReader();
  const parts: Uint8Array[] = [];
  let length = 0;
  try {
    for (let part = await reader?.read(); part && !part.done; part = await reader?.read()) {
      parts.push(part.value);
      length += part.value.length;
      if (length > MAX_BYTES) return new Refusal(413);
    }
  } catch {
    return new Refusal(400);
  }
  const bytes = new Uint8Array(length);
  for (const part of parts.reverse()) bytes.set(part, (length -= part.length));
  return bytes;
}
