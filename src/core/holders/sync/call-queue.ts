import { RateLimited } from '../../../platform/errors/keyloft-error.js';
import type { SyncCall } from './sync-call.js';

const WORDS_A_ROUND = 2000;
const WORDS_A_CALLER = 10_000;

/** The calls that need a round. Callers take turns, so that one caller's backlog delays only itself. */
export class CallQueue {
  /** By caller. The one that was served last comes last. */
  private readonly lanes = new Map<string, Set<SyncCall>>();

  get isEmpty(): boolean {
    return this.lanes.size === 0;
  }

  get all(): SyncCall[] {
    return [...this.lanes.values()].flatMap((lane) => [...lane]);
  }

  /** For a call that has just come. One that was waiting already is never turned away. */
  demandRoom({ speaker: { caller } }: SyncCall): void {
    let words = 0;
    for (const { unsettled } of this.lanes.get(caller) ?? []) words += unsettled.size || 1;
    if (words >= WORDS_A_CALLER)
      throw new RateLimited(`The caller ${caller} has too many sync calls queued on this node.`, 1);
  }

  add(call: SyncCall): void {
    const { caller } = call.speaker;
    this.lanes.set(caller, (this.lanes.get(caller) ?? new Set<SyncCall>()).add(call));
  }

  delete(call: SyncCall): void {
    const lane = this.lanes.get(call.speaker.caller);
    lane?.delete(call);
    if (lane?.size === 0) this.lanes.delete(call.speaker.caller);
  }

  /** Takes whole calls. A holder's second word waits for the next round, which can then see its first. */
  take(): SyncCall[] {
    const taken: SyncCall[] = [];
    const names = new Set<string>();
    const turns = [...this.lanes.values()].map((lane) => lane.values());
    // The loop also meets the lanes that it puts back.
    for (const lane of turns) {
      const next = lane.next();
      if (next.done) continue;
      turns.push(lane);
      const own = [...next.value.unsettled.keys()].map(({ owner, holder }) => `${owner}/${holder}`);
      if (own.some((name) => names.has(name))) continue;
      for (const name of own) names.add(name);
      taken.push(next.value);
      if (names.size >= WORDS_A_ROUND) break;
    }
    for (const call of taken) {
      const { caller } = call.speaker;
      const lane = this.lanes.get(caller);
      lane?.delete(call);
      this.lanes.delete(caller);
      if (lane?.size) this.lanes.set(caller, lane);
    }
    return taken;
  }
}
