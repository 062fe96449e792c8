import type { Outgoing, Reply } from './exchange.js';

const FETCH_AT_LOAD = globalThis.fetch;
const DISPATCHER = Symbol.for('undici.globalDispatcher.1');

/** undici has no public way to ask an agent whether it was given a CA, a client certificate or the like. */
function isCustom(dispatcher: object): boolean {
  const options = Object.getOwnPropertySymbols(dispatcher).find(
    ({ description }) => description === 'options',
  );
  const given = options && (dispatcher as Record<symbol, { connect?: unknown } | undefined>)[options];
  return dispatcher.constructor.name !== 'Agent' || given?.connect !== undefined;
}

let known: { dispatcher?: object; custom: boolean } = { custom: false };

/** Whether the program has put a mock, a proxy or its own TLS settings in the way of the global `fetch`. */
export function fetchIsDiverted(): boolean {
  const dispatcher = (globalThis as { [DISPATCHER]?: object })[DISPATCHER];
  if (dispatcher !== known.dispatcher) known = { dispatcher, custom: !!dispatcher && isCustom(dispatcher) };
  return known.custom || globalThis.fetch !== FETCH_AT_LOAD;
}

export async function byFetch(outgoing: Outgoing, fetch = globalThis.fetch): Promise<Reply> {
  const response = await fetch(outgoing.node + outgoing.path, {
    method: outgoing.method,
    headers: { ...outgoing.headers },
    body: outgoing.body as RequestInit['body'],
    // Following a redirect could hand a secret to another host.
    redirect: 'manual',
    signal: AbortSignal.timeout(outgoing.timeoutMs),
  });
  const { status, headers } = response;
  return outgoing.streamed && response.ok
    ? { status, headers, text: '', stream: response.body as Reply['stream'] }
    : { status, headers, text: await response.text() };
}
