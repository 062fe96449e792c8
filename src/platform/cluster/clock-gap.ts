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
  /** The sum of all gaps, and of the times in which a node served key sets without the latest change */
  missedMs: number;
}

/** The time of a key's life. */
export interface KeyTime {
  now: number;
  /** Whatever is dated later than this was recorded by a wrong clock. */
  horizon: number;
  /** A step forward that is not believed yet */
  gap?: { ms: number; since: number };
  /** How much time so far does not count as publication. Only the difference between two readings means anything. */
  missedMs: number;
  /** Whether a node is serving key sets without the latest change, so that `missedMs` is growing */
  stalled: boolean;
}

export function afterReading(record: ClockRecord, reading: number, stalled: boolean): ClockRecord {
  const { seenAt, believedUntil, gapMs, gapSince } = record;
  const step = reading - seenAt;
  const steady = Math.abs(step) <= TOLERANCE_MS;
  const next = steady ? { gapMs, gapSince } : { gapMs: gapMs + step, gapSince: reading };
  const seen = { seenAt: reading, missedMs: record.missedMs + (steady && !stalled ? 0 : step) };
  const over = Math.abs(next.gapMs) <= TOLERANCE_MS || reading - next.gapSince >= DOUBT_MS;
  return over
    ? { ...seen, believedUntil: Math.max(believedUntil, reading), gapMs: 0, gapSince: 0 }
    : { ...seen, believedUntil, ...next };
}

/** Of two possible times this gives the later, since a wait that is dated too early would end too soon. */
export function keyTimeOf(record: ClockRecord, stalled: boolean): KeyTime {
  const { seenAt, believedUntil, gapMs, gapSince } = record;
  const setback = Math.min(gapMs, 0);
  const now = seenAt - setback;
  return {
    now,
    horizon: Math.max(now, believedUntil) + MISDATED_MS,
    gap: gapMs > 0 ? { ms: gapMs, since: gapSince } : undefined,
    missedMs: record.missedMs - setback,
    stalled,
  };
}

/** When a wait from `start` to `end` is surely over. A gap within it counts only once it is believed. */
export function surelyOverAt(start: number, end: number, { gap }: Pick<KeyTime, 'gap'>): number {
  return gap && start < gap.since ? Math.max(end, Math.min(end + gap.ms, gap.since + DOUBT_MS)) : end;
}

/** The present, if a gap that is not believed yet turns out to be wrong. */
export const surelyNow = ({ now, gap }: Pick<KeyTime, 'now' | 'gap'>): number => now - (gap?.ms ?? 0);

/** A clock that stands still while Keyloft is down. Only the difference between two readings means anything. */
export const runningTime = ({ now, missedMs }: KeyTime): number => now - missedMs;
