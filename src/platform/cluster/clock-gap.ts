// Postgres's clock can be wrong too. Nodes note its reading each second, and so find any gap in it: a jump, or a time
// in which no node ran. The two look alike, so no gap is believed until it has lasted. Times are in milliseconds.

/** A wrong clock has ten minutes to be put right. */
export const DOUBT_MS = 11 * 60_000;

/** Readings may lie this far apart, and still count as steady. */
const TOLERANCE_MS = 10_000;

/** A record may lie this far in the future, and still count as rightly dated. */
export const MISDATED_MS = 5000;

export interface ClockRecord {
  seenAt: number;
  /** The latest reading that was ever believed */
  believedUntil: number;
  /** How far the clock has moved unwatched. Negative if it went back, and 0 once that is undone or believed. */
  gapMs: number;
  /** The first reading after the gap */
  gapSince: number;
}

/** The time of a key's life. */
export interface KeyTime {
  now: number;
  /** Whatever is dated later than this was recorded by a wrong clock. */
  horizon: number;
  /** A step forward that is not believed yet */
  gap?: { ms: number; since: number };
}

export function afterReading(
  { seenAt, believedUntil, gapMs, gapSince }: ClockRecord,
  reading: number,
): ClockRecord {
  const step = reading - seenAt;
  const next =
    Math.abs(step) > TOLERANCE_MS ? { gapMs: gapMs + step, gapSince: reading } : { gapMs, gapSince };
  const over = Math.abs(next.gapMs) <= TOLERANCE_MS || reading - next.gapSince >= DOUBT_MS;
  return over
    ? { seenAt: reading, believedUntil: Math.max(believedUntil, reading), gapMs: 0, gapSince: 0 }
    : { seenAt: reading, believedUntil, ...next };
}

/** Of two possible times this gives the later, since a wait that is dated too early would end too soon. */
export function keyTimeOf({ seenAt, believedUntil, gapMs, gapSince }: ClockRecord): KeyTime {
  const now = seenAt - Math.min(gapMs, 0);
  const time = { now, horizon: Math.max(now, believedUntil) + MISDATED_MS };
  return gapMs > 0 ? { ...time, gap: { ms: gapMs, since: gapSince } } : time;
}

/** When a wait from `start` to `end` is surely over. A gap within it counts only once it is believed. */
export function surelyOverAt(start: number, end: number, { gap }: Pick<KeyTime, 'gap'>): number {
  return gap && start < gap.since ? Math.max(end, Math.min(end + gap.ms, gap.since + DOUBT_MS)) : end;
}

/** The present, if a gap that is not believed yet turns out to be wrong. */
export const surelyNow = ({ now, gap }: Pick<KeyTime, 'now' | 'gap'>): number => now - (gap?.ms ?? 0);
