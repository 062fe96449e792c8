import { Batcher } from './batcher.js';
import { byFetch, fetchIsDiverted } from './by-fetch.js';
import { Connections } from './connections.js';
import type { Outgoing, Reply } from './exchange.js';
import { NODE_RUNTIME } from './node-runtime.js';

export type Sender = (outgoing: Outgoing, batchable: boolean) => Promise<Reply>;

// One for all clients, so that a program which makes a client for each request still reuses its connections.
const connections = NODE_RUNTIME && new Connections(NODE_RUNTIME);

/** The quickest way to send that this runtime has, unless the program has chosen a `fetch`. */
export function senderFor(fetch: typeof globalThis.fetch | undefined): Sender {
  if (fetch || !NODE_RUNTIME || !connections) return (outgoing) => byFetch(outgoing, fetch);
  const batcher = new Batcher(connections.exchange, NODE_RUNTIME.setImmediate);
  return (outgoing, batchable) => {
    if (outgoing.streamed || fetchIsDiverted()) return byFetch(outgoing);
    return batchable ? batcher.send(outgoing) : connections.exchange(outgoing);
  };
}
