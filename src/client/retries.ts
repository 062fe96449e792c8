import type { KeyloftError } from './client-error.js';
import { neverSent } from './failures.js';

const LONGEST_WAIT_MS = 5000;

/** Whether an operation changes nothing but usage counts, or may be said twice. Reveals and exports write to the audit log. */
export function isRepeatable(id: string, method: string): boolean {
  if (method === 'GET') return !/(exportKeys|backup)$/.test(id);
  return (
    ['sync', 'login', 'login.start'].includes(id) ||
    /^\w+\.(sign|verify\w*|signBatch|explain|reissue)$/.test(id)
  );
}

/** Whether the fault lies with the node, so that another may do better. One that is stale says `unavailable`. */
export function isNodeFault({ code, status }: KeyloftError): boolean {
  return ['unreachable', 'timeout', 'unavailable', 'bad_response'].includes(code) && status !== 429;
}

/** How long to wait before trying again, or undefined if that is unsafe or of no use. */
export function retryDelay(error: KeyloftError, repeatable: boolean, failures: number): number | undefined {
  const untouched = error.status === 429 || neverSent(error);
  const passing =
    ['unreachable', 'timeout', 'unavailable'].includes(error.code) ||
    (error.code === 'bad_response' && [502, 503, 504].includes(error.status ?? 0));
  if (!untouched && !(repeatable && passing)) return undefined;
  const asked = (error.retryAfterSeconds ?? 0) * 1000;
  if (asked > LONGEST_WAIT_MS) return undefined;
  // The random part keeps many clients from coming back at once.
  return asked + Math.min(LONGEST_WAIT_MS, 50 * 2 ** failures) * (0.5 + Math.random() / 2);
}

/** Ends early, and without an error, when `signal` aborts. */
export function pause(ms: number, signal?: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    const end = (): void => {
      clearTimeout(timer);
      signal?.removeEventListener('abort', end);
      resolve();
    };
    const timer = setTimeout(end, signal?.aborted ? 0 : ms);
    signal?.addEventListener('abort', end);
  });
}

/** Stops waiting when `signal` aborts. The work goes on, since others may wait for it too. */
export function unlessAborted<T>(work: Promise<T>, signal: AbortSignal | undefined): Promise<T> {
  if (!signal) return work;
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason as Error);
    void work.then(resolve, reject).finally(() => signal.removeEventListener('abort', abort));
    if (signal.aborted) abort();
    else signal.addEventListener('abort', abort);
  });
}
