import { Batcher } from './batcher.js';
import { byFetch } from './by-fetch.js';
import { Connections } from './connections.js';
import { DispatcherWatch } from './dispatcher.js';
import type { Exchange, Outgoing, Reply } from './exchange.js';
import { NODE_RUNTIME } from './node-runtime.js';

export type Sender = (outgoing: Outgoing, batchable: boolean) => Promise<Reply>;

// One for all clients, so that a program which makes a client for each request still reuses its connections.
const connections = NODE_RUNTIME && new Connections(NODE_RUNTIME);
const dispatcher = NODE_RUNTIME && new DispatcherWatch();

/** The quickest way to send that this runtime has, unless the program has chosen a `fetch`. */
export function senderFor(fetch: typeof globalThis.fetch | undefined): Sender {
  if (fetch || !NODE_RUNTIME || !connections || !dispatcher) return (outgoing) => byFetch(outgoing, fetch);
  const exchange: Exchange = (outgoing) =>
    dispatcher.mayMatterFor(outgoing.node) ? byFetch(outgoing) : connections.exchange(outgoing);
  const batcher = new Batcher(exchange, NODE_RUNTIME.setImmediate);
  return (outgoing, batchable) => {
    if (outgoing.streamed || dispatcher.isMocked) return byFetch(outgoing);
    return batchable ? batcher.send(outgoing) : exchange(outgoing);
  };
}
