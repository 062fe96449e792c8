import { randomUUID } from 'node:crypto';
// Not the global timers, which a test may have faked.
import { clearInterval, setInterval, setTimeout } from 'node:timers';
import { setImmediate, setTimeout as sleep } from 'node:timers/promises';
import { KeyloftError } from '../client-error.js';
import { isNodeFault } from '../retries.js';
import type { Transport } from '../transport.js';
import { exchange } from './exchange.js';
import { backoff, labelOf, type Holding, type Terms } from './holding.js';
import { leaseClock } from './lease-clock.js';

/** With 32 keys each, their words still fit in one request. */
const MAX_OWNERS = 500;
const MAX_WAIT_SECONDS = 25;
const REPORT_EVERY_MS = 2000;
/** Owners that join within this time cost the waiting call one restart. */
const RESTART_MS = 100;
/** Keyloft makes new holders under its change lock, and hundreds at once would outlast the time-out. */
const JOINING_AT_ONCE = 50;
/** Each takes a connection. */
const REMOVALS_AT_ONCE = 8;

const ignore = (): void => undefined;

/**
 * Keeps many holdings level through one waiting call. Short calls beside it fetch the first keys and report usage.
 * Only what a program awaits keeps it alive.
 */
export class Line {
  readonly #process = randomUUID();
  readonly #holdings = new Map<string, Holding>();
  readonly #batches = { joining: new Set<Holding>(), leaving: new Set<Holding>() };
  #leaving: Promise<void> | undefined;
  #watching = false;
  #reporting = false;
  #restartDue = false;
  #failures = 0;
  /** Ends the waiting call */
  #wait: AbortController | undefined;

  constructor(private readonly api: Transport) {}

  find(terms: Terms): Holding | undefined {
    const found = this.#holdings.get(labelOf(terms));
    return found?.terms.holder === terms.holder && found?.terms.leaseSeconds === terms.leaseSeconds
      ? found
      : undefined;
  }

  /** A call names each owner once. */
  hasRoomFor(terms: Terms): boolean {
    return this.#holdings.size < MAX_OWNERS && !this.#holdings.has(labelOf(terms));
  }

  add(holding: Holding): Holding {
    this.#holdings.set(holding.owner, holding);
    holding.onDrop = () => this.restartSoon();
    holding.started.then(
      () => {
        this.restartSoon();
        if (!this.#watching) void this.watch();
      },
      () => this.#holdings.delete(holding.owner),
    );
    if (this.#batches.joining.add(holding).size === 1) void this.fetchFirstKeys();
    return holding;
  }

  /** Never rejects: what Keyloft does not hear, it concludes from the lease. */
  async release(holding: Holding): Promise<void> {
    this.#holdings.delete(holding.owner);
    if (this.#holdings.size === 0) this.#wait?.abort();
    if (this.#batches.leaving.add(holding).size === 1) this.#leaving = this.leave();
    await this.#leaving;
  }

  /** Those of one turn of the event loop travel together. */
  private async gathered(batch: Set<Holding>): Promise<Holding[]> {
    await setImmediate();
    const holdings = [...batch];
    batch.clear();
    return holdings;
  }

  private shortCall(holdings: Holding[], background: boolean): Promise<boolean> {
    return exchange(this.api, holdings, {
      process: this.#process,
      waitSeconds: 0,
      background,
      withUsage: true,
    });
  }

  private async fetchFirstKeys(): Promise<void> {
    const holdings = await this.gathered(this.#batches.joining);
    try {
      for (let start = 0; start < holdings.length; start += JOINING_AT_ONCE)
        await this.shortCall(holdings.slice(start, start + JOINING_AT_ONCE), false);
    } catch (error) {
      for (const holding of holdings) if (holding.isNew) holding.failed(error as KeyloftError);
    }
    for (const holding of holdings)
      if (holding.isNew)
        holding.failed(new KeyloftError('bad_response', `No keys came for ${holding.owner}.`));
  }

  private async leave(): Promise<void> {
    const holdings = await this.gathered(this.#batches.leaving);
    let away = false;
    // An unanswered report goes first, and then what was counted since.
    for (let round = 0; round < 2 && !away; round++) {
      const owing = holdings.filter(({ tally }) => !tally.isEmpty);
      if (owing.length > 0) away = (await this.shortCall(owing, false).catch(ignore)) === undefined;
    }
    for (const holding of holdings) holding.drop();
    const remove = ({ terms: { kind, name }, holder }: Holding): Promise<void> =>
      this.api.json(`${kind}.removeHolder`, { path: { name, holder } }).catch((error: unknown) => {
        away ||= error instanceof KeyloftError && isNodeFault(error);
      });
    while (holdings.length > 0 && !away) await Promise.all(holdings.splice(0, REMOVALS_AT_ONCE).map(remove));
  }

  private due(now: number): Holding[] {
    return [...this.#holdings.values()].filter(({ isNew, restsUntil }) => !isNew && restsUntil <= now);
  }

  private restartSoon(): void {
    if (this.#restartDue) return;
    this.#restartDue = true;
    setTimeout(() => {
      if (this.#restartDue) this.#wait?.abort();
      this.#restartDue = false;
    }, RESTART_MS).unref();
  }

  private async report(): Promise<void> {
    const now = leaseClock.now();
    // Keys leave memory with their lease, even if nobody asks for them.
    for (const holding of this.#holdings.values()) holding.at(now);
    const holdings = this.due(now).filter(({ tally }) => !tally.isEmpty);
    if (holdings.length === 0 || this.#reporting || this.#failures > 0) return;
    this.#reporting = true;
    if (await this.shortCall(holdings, true).catch(ignore)) this.restartSoon();
    this.#reporting = false;
  }

  /**
   * A lease runs from the sending of an answered call. A third of what is left allows for this wait, the next and a
   * failure. The wait also ends when a refused owner may speak again.
   */
  private waitSeconds(now: number): number {
    let ms = MAX_WAIT_SECONDS * 1000;
    for (const { isNew, restsUntil, leaseEnd } of this.#holdings.values())
      if (!isNew) ms = Math.min(ms, restsUntil > now ? restsUntil - now + 999 : (leaseEnd - now) / 3);
    return Math.max(0, Math.floor(ms / 1000));
  }

  private async watch(): Promise<void> {
    this.#watching = true;
    const reports = setInterval(() => void this.report(), REPORT_EVERY_MS).unref();
    for (let mayWait = true; this.#holdings.size > 0;) {
      const now = leaseClock.now();
      const holdings = this.due(now);
      const waitSeconds: number = mayWait ? this.waitSeconds(now) : 0;
      // A call that does not wait is never cut short, so that restarts cannot starve the leases.
      this.#wait = waitSeconds > 0 ? new AbortController() : undefined;
      this.#restartDue = false;
      const signal = this.#wait?.signal;
      let pause = 1;
      try {
        const manner = { process: this.#process, waitSeconds, background: true, signal };
        const news = holdings.length > 0 && (await exchange(this.api, holdings, manner));
        // A node that is stopping answers at once, and a very short lease allows no wait.
        if (!news && mayWait && leaseClock.now() - now < 200) pause = 200;
        this.#failures = 0;
        mayWait = true;
      } catch (error) {
        mayWait = false;
        if (!signal?.aborted) pause = this.pauseAfter(error, holdings);
      }
      // A call by `fetch` keeps the process alive, so this is its chance to end.
      await sleep(pause, undefined, { ref: false });
    }
    clearInterval(reports);
    this.#watching = false;
  }

  private pauseAfter(error: unknown, holdings: Holding[]): number {
    const most = Math.min(5000, ...holdings.map(({ terms }) => terms.leaseSeconds * 125));
    const asked = error instanceof KeyloftError && error.status === 429 ? (error.retryAfterSeconds ?? 0) : 0;
    return Math.min(asked, 60) * 1000 + backoff(this.#failures++, Math.max(most, 500));
  }
}
