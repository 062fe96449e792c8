import type { Schemas } from '../../../../src/client/index.js';

const HOUR_MS = 3_600_000;

export const RANGES = [
  { title: '24 hours', bars: 24, barMs: HOUR_MS, each: 'an hour' },
  { title: '7 days', bars: 42, barMs: 4 * HOUR_MS, each: 'in 4 hours' },
  { title: '30 days', bars: 30, barMs: 24 * HOUR_MS, each: 'a day' },
  { title: '90 days', bars: 90, barMs: 24 * HOUR_MS, each: 'a day' },
] as const;

export type Range = (typeof RANGES)[number];

export interface Bar {
  start: number;
  /** Tokens signed, verified or refused */
  byVersion: Map<number, number>;
  total: number;
}

export const startOf = ({ bars, barMs }: Range, now: number): number =>
  (Math.floor(now / barMs) - bars + 1) * barMs;

/** One bar for each period, the quiet ones too. */
export function barsOf(rows: readonly Schemas['HourlyUsage'][], range: Range, start: number): Bar[] {
  const bars = Array.from({ length: range.bars }, (_, index) => ({
    start: start + index * range.barMs,
    byVersion: new Map<number, number>(),
    total: 0,
  }));
  for (const { hour, version, signed, verified, refused } of rows) {
    // The service's clock may be a little ahead of the browser's.
    const bar = bars[Math.min(Math.floor((Date.parse(hour) - start) / range.barMs), bars.length - 1)];
    if (!bar) continue;
    const count = signed + verified + refused;
    bar.byVersion.set(version, (bar.byVersion.get(version) ?? 0) + count);
    bar.total += count;
  }
  return bars;
}

/** A round, even number to end the axis on. */
export function axisTop(highest: number): number {
  const unit = 2 * 10 ** Math.max(0, Math.floor(Math.log10(highest / 3)));
  return Math.max(2, Math.ceil(highest / unit) * unit);
}
