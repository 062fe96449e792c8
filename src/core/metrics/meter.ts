/** The upper bounds of the latency buckets, in seconds */
const BOUNDS = [0.0001, 0.00025, 0.0005, 0.001, 0.0025, 0.01, 0.05, 0.25, 1, 5, Infinity];

export interface Sample {
  metricName?: string;
  labels: Record<string, string | number>;
  value: number;
}

/**
 * One operation's figures, kept as plain numbers until a scrape: prom-client would hash the labels on every request.
 * Results are codes from closed sets, so the labels stay bounded.
 */
export class Meter {
  private readonly results = new Map<string, { count: number }>();
  private readonly buckets = BOUNDS.map((bound) => ({ bound, count: 0 }));
  private seconds = 0;

  constructor(private readonly labels: { kind: string; operation: string }) {}

  count(result: string): void {
    const cell = this.results.get(result);
    if (cell) cell.count++;
    else this.results.set(result, { count: 1 });
  }

  /** `startedAt` is by `performance.now`. */
  time(startedAt: number): void {
    const seconds = (performance.now() - startedAt) / 1000;
    this.seconds += seconds;
    for (const bucket of this.buckets) {
      if (seconds > bucket.bound) continue;
      bucket.count++;
      return;
    }
  }

  resultSamples(): Sample[] {
    return [...this.results].map(([result, { count }]) => ({
      labels: { ...this.labels, result },
      value: count,
    }));
  }

  latencySamples(name: string): Sample[] {
    const { labels } = this;
    let total = 0;
    const buckets = this.buckets.map(({ bound, count }) => ({
      metricName: `${name}_bucket`,
      labels: { le: bound === Infinity ? '+Inf' : bound, ...labels },
      value: (total += count),
    }));
    if (total === 0) return [];
    return [
      ...buckets,
      { metricName: `${name}_sum`, labels, value: this.seconds },
      { metricName: `${name}_count`, labels, value: total },
    ];
  }
}
