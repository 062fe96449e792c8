import { isOutage, timeoutError, type Outgoing, type Reply } from './exchange.js';

/** Keyloft takes 1,000, but each call waits for the last of its batch. */
const MAX_ITEMS = 250;
// In characters, of up to three bytes each, so that a batch stays under 1 MiB.
const MAX_BATCH_LENGTH = 300 * 1024;
/** How many calls may be at the node. Two full batches keep it busy while an answer travels. */
const WIDEST = 2 * MAX_ITEMS;
const NARROWEST = 64;
/** A request counts as at least this many calls, since it takes a connection. */
const LEAST_WEIGHT = 4;

export interface Waiting {
  outgoing: Outgoing;
  /** Its part of a batch, or undefined if it travels alone */
  item: string | undefined;
  resolve: (reply: Reply | Promise<Reply>) => void;
  reject: (error: unknown) => void;
}

interface Queued extends Waiting {
  since: number;
}

/** The calls to one route of one owner */
interface Lane {
  calls: Queued[];
  requests: number;
}

/** Sends the calls as one request, settles them, and gives that request's reply. */
export type Dispatch = (outgoing: Outgoing, calls: Waiting[]) => Promise<Reply>;

function takeBatch(calls: Queued[], most: number): Queued[] {
  let [count, length] = [0, 0];
  for (const { item } of calls) {
    length += item?.length ?? Infinity;
    if (count === most || length > MAX_BATCH_LENGTH) break;
    count++;
  }
  return calls.splice(0, Math.max(1, count));
}

/**
 * The calls that wait for one node. A node shares its time among all that it has been sent, so with too many at once
 * every one of them times out. A call's time does not run while it waits here, unless the node has stopped answering.
 */
export class Backlog {
  readonly #lanes = new Map<string, Lane>();
  #window = WIDEST;
  #inFlight = 0;
  #answeredAt = 0;
  #failing = false;
  #due = false;

  constructor(
    private readonly dispatch: Dispatch,
    private readonly afterTurn: (callback: () => void) => void,
  ) {}

  add(outgoing: Outgoing, item: string | undefined): Promise<Reply> {
    const key = item === undefined ? `alone ${outgoing.path}` : outgoing.path;
    const lane = this.#lanes.get(key) ?? { calls: [], requests: 0 };
    this.#lanes.set(key, lane);
    this.advanceSoon();
    const since = performance.now();
    return new Promise((resolve, reject) => lane.calls.push({ outgoing, item, resolve, reject, since }));
  }

  private advanceSoon(): void {
    if (this.#due || this.#lanes.size === 0) return;
    this.#due = true;
    this.afterTurn(() => {
      this.#due = false;
      this.advance();
    });
  }

  private advance(): void {
    for (const [key, lane] of this.#lanes) {
      if (this.#inFlight >= 2 * this.#window) return;
      // The room beyond the window is for idle lanes, so that one owner's burst does not hold up the others.
      if (lane.calls.length === 0 || (lane.requests > 0 && this.#inFlight >= this.#window)) continue;
      // To the back of the line, where this loop meets it again.
      this.#lanes.delete(key);
      this.sendNext(key, lane);
      if (lane.calls.length > 0 || lane.requests > 0) this.#lanes.set(key, lane);
    }
  }

  private sendNext(key: string, lane: Lane): void {
    const calls = takeBatch(lane.calls, Math.floor(this.#window / 2));
    const newest = calls.at(-1);
    if (!newest) return;
    const sentAt = performance.now();
    const { outgoing, since } = newest;
    const waitedInVain = this.#failing ? sentAt - Math.max(since, this.#answeredAt) : 0;
    const timeoutMs = Math.ceil(outgoing.timeoutMs - waitedInVain);
    if (timeoutMs <= 0) {
      for (const { reject } of calls) reject(timeoutError());
      return;
    }
    const weight = Math.max(calls.length, LEAST_WEIGHT);
    this.#inFlight += weight;
    lane.requests++;
    const ended = (reply?: Reply): void => {
      const now = performance.now();
      this.#failing = !reply || isOutage(reply);
      if (!this.#failing) this.#answeredAt = now;
      const slow = now - sentAt > outgoing.timeoutMs / 2;
      this.#window = slow
        ? Math.max(NARROWEST, this.#window / 2)
        : Math.min(WIDEST, this.#window + weight / 4);
      this.#inFlight -= weight;
      if (--lane.requests === 0 && lane.calls.length === 0) this.#lanes.delete(key);
      this.advanceSoon();
    };
    this.dispatch({ ...outgoing, timeoutMs }, calls).then(ended, (error: unknown) => {
      for (const { reject } of calls) reject(error);
      ended();
    });
  }
}
