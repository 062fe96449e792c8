/**
 * Allows `burst` at once, and `perSecond` in the long run. After refusing more than `burst`, it saves up for one
 * such take, so that the wait which it names is always enough. Times are in milliseconds.
 */
export class TokenBucket {
  private level: number;
  private saved = 0;
  private savingFor = 0;
  private filledAt = -Infinity;

  constructor(
    readonly perSecond: number,
    private readonly burst: number,
  ) {
    this.level = burst;
  }

  /** Takes `count` and returns 0, or takes nothing and returns the seconds to wait. */
  take(count: number, now: number): number {
    const filled = this.level + (Math.max(0, now - this.filledAt) / 1000) * this.perSecond;
    this.filledAt = now;
    this.level = Math.min(filled, this.burst);
    this.saved = Math.min(this.saved + filled - this.level, this.savingFor);
    const large = count > this.burst;
    const available = this.level + (large ? this.saved : 0);
    if (available < count) {
      if (large) this.savingFor = count - this.burst;
      return (count - available) / this.perSecond;
    }
    this.level = Math.min(available - count, this.burst);
    if (large) this.saved = this.savingFor = 0;
    return 0;
  }

  giveBack(count: number): void {
    this.level += count;
  }
}
