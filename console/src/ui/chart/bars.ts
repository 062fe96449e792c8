export const HOUR_MS = 3_600_000;

export const RANGES = [
  { title: '24 hours', bars: 24, barMs: HOUR_MS, each: 'an hour' },
  { title: '7 days', bars: 42, barMs: 4 * HOUR_MS, each: 'in 4 hours' },
  { title: '30 days', bars: 30, barMs: 24 * HOUR_MS, each: 'a day' },
  { title: '90 days', bars: 90, barMs: 24 * HOUR_MS, each: 'a day' },
] as const;

export type Range = (typeof RANGES)[number];

export interface Period {
  range: Range;
  start: number;
}

export interface Series {
  label: string;
  /** The class that sets `--series` */
  colour: string;
  hours: { hour: string; count: number }[];
}

export interface Bar {
  start: number;
  /** In the order of the series */
  counts: number[];
  total: number;
}

export const periodUpTo = (now: number, range: Range): Period => ({
  range,
  start: (Math.floor(now / range.barMs) - range.bars + 1) * range.barMs,
});

/** One bar for each stretch of the period, the quiet ones too. */
export function barsOf(series: readonly Series[], { range, start }: Period): Bar[] {
  const bars = Array.from({ length: range.bars }, (_, index) => ({
    start: start + index * range.barMs,
    counts: series.map(() => 0),
    total: 0,
  }));
  for (const [index, { hours }] of series.entries()) {
    for (const { hour, count } of hours) {
      // The service's clock may be a little ahead of the browser's.
      const bar = bars[Math.min(Math.floor((Date.parse(hour) - start) / range.barMs), bars.length - 1)];
      if (!bar) continue;
      bar.counts[index] = (bar.counts[index] ?? 0) + count;
      bar.total += count;
    }
  }
  return bars;
}

/** A round, even number to end the axis on. */
export function axisTop(highest: number): number {
  const unit = 2 * 10 ** Math.max(0, Math.floor(Math.log10(highest / 3)));
  return Math.max(2, Math.ceil(highest / unit) * unit);
}
