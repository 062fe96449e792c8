import { KeyloftError } from '../client-error.js';
import { Refusal, type GuardOptions, type Judge, type Visit } from './visit.js';

let loggedAt = -Infinity;

function logThinly(error: Error): void {
  if (performance.now() - loggedAt < 60_000) return;
  loggedAt = performance.now();
  console.error(`A Keyloft guard answers 503: ${error.message}`);
}

/** Fails closed. A refusal of the service's own API key is no fault of the visitor's, and is 503 too. */
export async function decide<V>(
  judge: Judge<V>,
  visit: Visit,
  onError: GuardOptions['onError'] = logThinly,
): Promise<V | Refusal> {
  try {
    return await judge(visit);
  } catch (error) {
    if (!(error instanceof KeyloftError)) throw error;
    // What a visitor can bring about must not look like an outage.
    if (error.status === 413) return new Refusal(413);
    if (error.status === 431) return new Refusal(403);
    onError(error);
    return new Refusal(503, { 'retry-after': String(error.retryAfterSeconds ?? 1) });
  }
}
