import type { KeyloftErrorCode } from '../client-error.js';
import { problemIn } from '../failures.js';
import { Backlog, type Waiting } from './backlog.js';
import { isOutage, objectIn, type Exchange, type Outgoing, type Reply } from './exchange.js';

const MAX_ITEM_LENGTH = 32 * 1024;
const PAUSE_MS = 60_000;

/** A batch gives a bad item no status. One whose code is not here is sent again alone, to learn it. */
export const ITEM_STATUS: Partial<Record<KeyloftErrorCode, number>> = {
  invalid_request: 400,
  ambiguous_fields: 400,
  missing_parameter: 400,
  forbidden: 403,
  unknown_instance: 404,
  unknown_endpoint: 404,
  no_keyring: 409,
};

/** What the call would have been answered alone, if the result tells. */
function replyFor(result: unknown, { headers }: Reply): Reply | undefined {
  if (typeof result !== 'object' || result === null) return undefined;
  const { error } = result as { error?: { code: KeyloftErrorCode } };
  if (!error) return { status: 200, headers, text: '', parsed: result };
  const status = ITEM_STATUS[error.code];
  return status
    ? { status, headers, text: '', parsed: { ...error, type: 'about:blank', status } }
    : undefined;
}

/** Whether a refusal is about the node, the API key or the owner, and so would have met each call alone. */
const holdsForEach = (reply: Reply): boolean =>
  isOutage(reply) || ([401, 403, 404].includes(reply.status) && problemIn(reply) !== undefined);

/** Sends one turn's calls to a route as a batch, and gives each the reply that it would have had alone. */
export class Batcher {
  readonly #backlogs = new Map<string, Backlog>();
  #pausedUntil = 0;

  constructor(
    private readonly exchange: Exchange,
    private readonly afterTurn: (callback: () => void) => void,
  ) {}

  send(outgoing: Outgoing): Promise<Reply> {
    const { body } = outgoing;
    const fits = typeof body === 'string' && body.length <= MAX_ITEM_LENGTH && !this.isPaused();
    return this.backlogOf(outgoing).add(outgoing, fits ? body : undefined);
  }

  private backlogOf({ node }: Outgoing): Backlog {
    let backlog = this.#backlogs.get(node);
    if (!backlog) this.#backlogs.set(node, (backlog = new Backlog(this.dispatch, this.afterTurn)));
    return backlog;
  }

  private isPaused(): boolean {
    return this.#pausedUntil !== 0 && performance.now() < this.#pausedUntil;
  }

  private readonly dispatch = async (outgoing: Outgoing, calls: Waiting[]): Promise<Reply> => {
    if (calls.length === 1) {
      const reply = await this.exchange(outgoing);
      calls[0]?.resolve(reply);
      return reply;
    }
    const body = `{"items":[${calls.map(({ item }) => item).join(',')}]}`;
    const deadline = performance.now() + outgoing.timeoutMs;
    const reply = await this.exchange({ ...outgoing, path: `${outgoing.path}/batch`, body });
    this.distribute(reply, calls, deadline);
    return reply;
  };

  private distribute(reply: Reply, calls: Waiting[], deadline: number): void {
    if (holdsForEach(reply)) {
      for (const { resolve } of calls) resolve(reply);
      return;
    }
    const given = reply.status === 200 ? objectIn(reply)?.results : undefined;
    const results: unknown[] = Array.isArray(given) && given.length === calls.length ? given : [];
    // A rate refuses a batch whole where some calls would pass, and a proxy may not let batches by. Both will recur.
    if (results.length === 0 && (reply.status === 429 || !problemIn(reply)))
      this.#pausedUntil = performance.now() + PAUSE_MS;
    const timeoutMs = Math.max(1, deadline - performance.now());
    calls.forEach(({ outgoing, resolve }, index) =>
      resolve(
        replyFor(results[index], reply) ??
          this.backlogOf(outgoing).add({ ...outgoing, timeoutMs }, undefined),
      ),
    );
  }
}
