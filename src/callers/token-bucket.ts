/** Allows `burst` at once, and `perSecond` in the long run. Times are in milliseconds. */
export class TokenBucket {
  private level: number;
  private filledAt = -Infinity;

  constructor(
    readonly perSecond: number,
    private readonly burst: number,
  ) {
    this.level = burst;
  }

  /** Takes `count` and returns 0, or takes nothing and returns the seconds to wait. */
  take(count: number, now: number): number {
    this.level = Math.min(
      this.burst,
      this.level + (Math.max(0, now - this.filledAt) / 1000) * this.perSecond,
    );
    this.filledAt = now;
    if (this.level < count) return (count - this.level) / this.perSecond;
    this.level -= count;
    return 0;
  }
}
