import type { Outgoing, Reply } from './exchange.js';

const FETCH_AT_LOAD = globalThis.fetch;
const DISPATCHER = Symbol.for('undici.globalDispatcher.1');

/** Whether the program has put a mock or a proxy in the way of the global `fetch`, and expects calls to pass it. */
export function fetchIsDiverted(): boolean {
  const dispatcher = (globalThis as { [DISPATCHER]?: object })[DISPATCHER];
  return globalThis.fetch !== FETCH_AT_LOAD || /Proxy|Mock/.test(dispatcher?.constructor.name ?? '');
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
