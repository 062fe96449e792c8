import { Injectable } from '@nestjs/common';
import { FailureTallies, type Alarm, type Failure } from './failure-tallies.js';
import { TallyTable, type Tally, type Use } from './tally-table.js';

export const HOUR_MS = 3_600_000;

/** The version under which the uses of an owner without keys are counted */
export const NO_KEY = 0;

export interface UsageBatch {
  number: number;
  tallies: TallyTable;
  failures: FailureTallies<Failure>;
  alarms: FailureTallies<Alarm>;
}

const newBatch = (number: number, tallies = new TallyTable()): UsageBatch => ({
  number,
  tallies,
  failures: new FailureTallies(),
  alarms: new FailureTallies(),
});

/** Counts in memory, so that a token never waits for the database. One batch is written while the next fills. */
@Injectable()
export class UsageCounter {
  /** How many uses went uncounted because memory was full. */
  dropped = 0;

  private filling = newBatch(1);
  private closed: UsageBatch | undefined;
  private spare: TallyTable | undefined;

  count(owner: number, version: number, caller: string, use: Use, now: number, times = 1): void {
    if (!this.filling.tallies.add(owner, version, caller, Math.floor(now / HOUR_MS), use, now, times))
      this.dropped += times;
  }

  /** A probe counts as signed, and leaves no time of use, so that the key can still be given up. */
  countProbe(owner: number, version: number, caller: string, now: number): void {
    if (!this.filling.tallies.add(owner, version, caller, Math.floor(now / HOUR_MS), 'signed', 0))
      this.dropped++;
  }

  countFailure(failure: Failure, now: number, times = 1): void {
    if (!this.filling.failures.add(failure, Math.floor(now / HOUR_MS), now, times)) this.dropped += times;
  }

  countAlarm(alarm: Alarm, now: number, times = 1): void {
    this.filling.alarms.add(alarm, Math.floor(now / HOUR_MS), now, times);
  }

  get hasUnwrittenFailures(): boolean {
    return this.filling.failures.size + (this.closed?.failures.size ?? 0) > 0;
  }

  /** The batch whose write failed, if any. It is written again as it is, so that its number prevents a double count. */
  get unfinished(): UsageBatch | undefined {
    return this.closed;
  }

  close(): UsageBatch {
    this.closed = this.filling;
    this.filling = newBatch(this.closed.number + 1, this.spare);
    this.spare = undefined;
    return this.closed;
  }

  written(): void {
    this.spare = this.closed?.tallies;
    this.spare?.clear();
    this.closed = undefined;
  }

  /** An owner's figures that may not be in the database yet. */
  unwritten(owner: number): (Tally & { batch: number })[] {
    return [this.closed, this.filling].flatMap(
      (batch) => batch?.tallies.of(owner).map((tally) => ({ ...tally, batch: batch.number })) ?? [],
    );
  }
}
