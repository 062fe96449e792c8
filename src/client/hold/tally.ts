import type { Schemas } from '../contract.js';

const MAX_COUNTS = 500;
const MAX_COUNT = 1e10;

/** One series for all holders, so that one which takes the name of a closed one goes on from a higher number. */
let reports = 0;

/** The uses that Keyloft has not yet acknowledged. */
export class Tally {
  /** By the key's id, and then by outcome */
  readonly #counts = new Map<string | null, Map<string, number>>();
  #sent: Schemas['LocalUsage'] | undefined;

  get isEmpty(): boolean {
    return !this.#sent && this.#counts.size === 0;
  }

  count(key: string | null, code: string): void {
    let codes = this.#counts.get(key);
    if (!codes) this.#counts.set(key, (codes = new Map<string, number>()));
    codes.set(code, (codes.get(code) ?? 0) + 1);
  }

  /** The same report until it is acknowledged, since an unanswered one may have been counted. */
  report(): Schemas['LocalUsage'] | undefined {
    if (this.#sent || this.isEmpty) return this.#sent;
    const counts: Schemas['LocalCount'][] = [];
    for (const [key, codes] of this.#counts) {
      if (counts.length + codes.size > MAX_COUNTS) break;
      for (const [code, count] of codes) counts.push({ key, code, count: Math.min(count, MAX_COUNT) });
      this.#counts.delete(key);
    }
    return (this.#sent = { report: ++reports, counts });
  }

  acknowledge(report: Schemas['LocalUsage'] | undefined): void {
    if (report === this.#sent) this.#sent = undefined;
  }
}
