/**
 * Allows `burst` at once, and `perSecond` in the long run. After refusing more than `burst`, it saves up for that
 * much, so that the wait which it names is always enough. Times are in milliseconds.
 */
export class TokenBucket {
  private level: number;
  private capacity: number;
  private filledAt = -Infinity;

  constructor(
    readonly perSecond: number,
    private readonly burst: number,
  ) {
    this.level = this.capacity = burst;
  }

  /** Takes `count` and returns 0, or takes nothing and returns the seconds to wait. */
  take(count: number, now: number): number {
    this.level = Math.min(
      this.capacity,
      this.level + (Math.max(0, now - this.filledAt) / 1000) * this.perSecond,
    );
    this.filledAt = now;
    if (this.level < count) {
      this.capacity = Math.max(this.capacity, count);
      return (count - this.level) / this.perSecond;
    }
    if (count > this.burst) this.capacity = this.burst;
    this.level -= count;
    return 0;
  }

  giveBack(count: number): void {
    this.level += count;
  }
}
