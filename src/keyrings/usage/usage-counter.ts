import { Injectable } from '@nestjs/common';

export const HOUR_MS = 3_600_000;

/** Bounds the memory of a node whose database is away: one batch waits to be written while the next fills. */
const MAX_TALLIES = 250_000;

/** One key's figures for one caller and hour. Times are in milliseconds, and 0 means never. */
export interface Tally {
  version: number;
  caller: string;
  /** Hours since 1970 */
  hour: number;
  signed: number;
  verified: number;
  refused: number;
  lastUsedAt: number;
  lastRefusedAt: number;
}

export interface UsageBatch {
  number: number;
  byOwner: Map<number, Tally[]>;
}

/** Counts in memory, so that a token never waits for the database. */
@Injectable()
export class UsageCounter {
  /** How many uses went uncounted because memory was full. */
  dropped = 0;

  private filling: UsageBatch = { number: 1, byOwner: new Map() };
  private tallies = 0;
  private closed: UsageBatch | undefined;

  count(
    owner: number,
    version: number,
    caller: string,
    use: 'signed' | 'verified' | 'refused',
    now: number,
  ): void {
    const tally = this.tallyFor(owner, version, caller, Math.floor(now / HOUR_MS));
    if (!tally) {
      this.dropped++;
    } else if (use === 'refused') {
      tally.refused++;
      tally.lastRefusedAt = Math.max(tally.lastRefusedAt, now);
    } else {
      if (use === 'signed') tally.signed++;
      else tally.verified++;
      tally.lastUsedAt = Math.max(tally.lastUsedAt, now);
    }
  }

  /** The batch whose write failed, if any. It is written again as it is, so that its number prevents a double count. */
  get unfinished(): UsageBatch | undefined {
    return this.closed;
  }

  close(): UsageBatch {
    this.closed = this.filling;
    this.filling = { number: this.closed.number + 1, byOwner: new Map() };
    this.tallies = 0;
    return this.closed;
  }

  written(): void {
    this.closed = undefined;
  }

  /** An owner's figures that may not be in the database yet. */
  unwritten(owner: number): (Tally & { batch: number })[] {
    return [this.closed, this.filling].flatMap(
      (batch) => batch?.byOwner.get(owner)?.map((tally) => ({ ...tally, batch: batch.number })) ?? [],
    );
  }

  private tallyFor(owner: number, version: number, caller: string, hour: number): Tally | undefined {
    const tallies = this.filling.byOwner.get(owner);
    if (tallies)
      for (const tally of tallies)
        if (tally.version === version && tally.caller === caller && tally.hour === hour) return tally;
    if (this.tallies >= MAX_TALLIES) return undefined;
    this.tallies++;
    const tally = {
      version,
      caller,
      hour,
      signed: 0,
      verified: 0,
      refused: 0,
      lastUsedAt: 0,
      lastRefusedAt: 0,
    };
    if (tallies) tallies.push(tally);
    else this.filling.byOwner.set(owner, [tally]);
    return tally;
  }
}
