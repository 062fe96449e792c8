import type { Outgoing, Reply } from './exchange.js';

export async function byFetch(outgoing: Outgoing, fetch = globalThis.fetch): Promise<Reply> {
  const timeout = AbortSignal.timeout(outgoing.timeoutMs);
  const response = await fetch(outgoing.node + outgoing.path, {
    method: outgoing.method,
    headers: { ...outgoing.headers },
    body: outgoing.body as RequestInit['body'],
    // Following a redirect could hand a secret to another host.
    redirect: 'manual',
    signal: outgoing.signal ? AbortSignal.any([outgoing.signal, timeout]) : timeout,
  });
  const { status, headers } = response;
  return outgoing.streamed && response.ok
    ? { status, headers, text: '', stream: response.body as Reply['stream'] }
    : { status, headers, text: await response.text() };
}
