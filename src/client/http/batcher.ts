import type { KeyloftErrorCode } from '../client-error.js';
import { problemIn } from '../failures.js';
import { objectIn, type Exchange, type Outgoing, type Reply } from './exchange.js';

/** Keyloft takes 1,000, but each call waits for the last of its batch. */
const MAX_ITEMS = 250;
// In characters, of up to three bytes each, so that a batch stays under 1 MiB.
const MAX_ITEM_LENGTH = 32 * 1024;
const MAX_BATCH_LENGTH = 300 * 1024;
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

interface Waiting {
  outgoing: Outgoing;
  item: string;
  resolve: (reply: Reply | Promise<Reply>) => void;
  reject: (error: unknown) => void;
}

interface Batch {
  /** The node, owner and operation, which its calls share */
  outgoing: Outgoing;
  calls: Waiting[];
  length: number;
}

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
  [502, 503, 504].includes(reply.status) ||
  ([401, 403, 404].includes(reply.status) && problemIn(reply) !== undefined);

/** Sends one turn's calls to a route as a batch, and gives each the reply that it would have had alone. */
export class Batcher {
  #open = new Map<string, Batch>();
  #pausedUntil = 0;

  constructor(
    private readonly exchange: Exchange,
    private readonly afterTurn: (callback: () => void) => void,
  ) {}

  send(outgoing: Outgoing): Promise<Reply> {
    const { node, path, body: item } = outgoing;
    if (typeof item !== 'string' || item.length > MAX_ITEM_LENGTH || this.isPaused())
      return this.exchange(outgoing);
    if (this.#open.size === 0) this.afterTurn(() => this.flush());
    const url = node + path;
    let batch = this.#open.get(url);
    if (!batch || batch.calls.length === MAX_ITEMS || batch.length + item.length > MAX_BATCH_LENGTH) {
      if (batch) this.dispatch(batch);
      this.#open.set(url, (batch = { outgoing, calls: [], length: 0 }));
    }
    batch.length += item.length;
    const { calls } = batch;
    return new Promise((resolve, reject) => calls.push({ outgoing, item, resolve, reject }));
  }

  private isPaused(): boolean {
    return this.#pausedUntil !== 0 && performance.now() < this.#pausedUntil;
  }

  private flush(): void {
    const batches = this.#open;
    this.#open = new Map();
    for (const batch of batches.values()) this.dispatch(batch);
  }

  private dispatch({ outgoing, calls }: Batch): void {
    if (calls.length === 1) {
      calls[0]?.resolve(this.exchange(outgoing));
      return;
    }
    const body = `{"items":[${calls.map(({ item }) => item).join(',')}]}`;
    const deadline = performance.now() + outgoing.timeoutMs;
    this.exchange({ ...outgoing, path: `${outgoing.path}/batch`, body })
      .then((reply) => this.distribute(reply, calls, deadline))
      .catch((error: unknown) => calls.forEach(({ reject }) => reject(error)));
  }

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
      resolve(replyFor(results[index], reply) ?? this.exchange({ ...outgoing, timeoutMs })),
    );
  }
}
