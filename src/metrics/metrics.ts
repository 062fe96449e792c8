import { Injectable } from '@nestjs/common';
import { collectDefaultMetrics, Counter, Gauge, Histogram, Registry } from 'prom-client';
import { DataSource } from 'typeorm';
import { KindNames } from '../callers/grants.js';
import { Replica } from '../cluster/replica.js';
import { Clock } from '../config/clock.js';
import { UsageCounter } from '../keyrings/usage/usage-counter.js';

const BUCKETS = [0.0001, 0.00025, 0.0005, 0.001, 0.0025, 0.01, 0.05, 0.25, 1, 5];

/** One operation's figures. Results are codes from closed sets, so the labels stay bounded. */
export class Meter {
  // Kept here until a scrape, since prom-client would hash the labels on every count.
  readonly results = new Map<string, { count: number }>();

  constructor(
    readonly labels: { kind: string; operation: string },
    private readonly latency: Histogram,
  ) {}

  count(result: string): void {
    const cell = this.results.get(result);
    if (cell) cell.count++;
    else this.results.set(result, { count: 1 });
  }

  time(seconds: number): void {
    this.latency.observe(this.labels, seconds);
  }
}

@Injectable()
export class Metrics {
  private readonly registry = new Registry();
  private readonly meters = new Map<string, Meter>();
  private readonly latency = new Histogram({
    ...this.named('request_duration_seconds', 'From the arrival of a request to the end of its response.'),
    labelNames: ['kind', 'operation'],
    buckets: BUCKETS,
  });
  private readonly operations = new Counter({
    ...this.named('operations_total', 'Operations by result. Each item of a batch counts.'),
    labelNames: ['kind', 'operation', 'result'],
  });
  private readonly dropped = new Counter(
    this.named('usage_dropped_total', 'Uses that went uncounted because the database was away for too long.'),
  );
  private readonly connected = new Gauge(
    this.named('database_connected', '1 while this node reaches its database.'),
  );
  private readonly oldest = new Gauge({
    ...this.named('oldest_primary_age_seconds', 'The age of the oldest primary key.'),
    labelNames: ['kind'],
  });
  private readonly waiting = new Gauge({
    ...this.named('keys_awaiting_promotion', 'Staged keys.'),
    labelNames: ['kind'],
  });

  constructor(
    private readonly dataSource: DataSource,
    private readonly replica: Replica,
    private readonly usage: UsageCounter,
    private readonly kinds: KindNames,
    private readonly clock: Clock,
  ) {
    collectDefaultMetrics({ register: this.registry, eventLoopMonitoringPrecision: 100 });
  }

  /** `kind` is what a route's path has after /v1. Anything but a kind of owner gets the label `none`. */
  meter(kind: string, operation: string): Meter {
    const labels = { kind: this.kinds.all.includes(kind) ? kind : 'none', operation };
    const id = `${labels.kind} ${operation}`;
    const meter = this.meters.get(id) ?? new Meter(labels, this.latency);
    this.meters.set(id, meter);
    return meter;
  }

  async scrape(): Promise<string> {
    await this.readKeys();
    this.operations.reset();
    for (const { labels, results } of this.meters.values()) {
      for (const [result, { count }] of results) this.operations.inc({ ...labels, result }, count);
    }
    this.dropped.reset();
    this.dropped.inc(this.usage.dropped);
    this.connected.set(Number(this.replica.connected));
    return this.registry.metrics();
  }

  /** Without the database these are left out, and the rest is still served. */
  private async readKeys(): Promise<void> {
    const text = `SELECT kind, count(*) FILTER (WHERE state = 'staged')::int AS staged, min(keys.created_at) FILTER (WHERE state = 'primary') AS oldest
      FROM keys JOIN owners ON id = owner_id GROUP BY kind`;
    const rows = this.replica.connected
      ? await this.dataSource
          .query<{ kind: string; staged: number; oldest: Date | null }[]>(text)
          .catch(() => undefined)
      : undefined;
    this.oldest.reset();
    this.waiting.reset();
    for (const kind of rows ? this.kinds.all : []) {
      const row = rows?.find((candidate) => candidate.kind === kind);
      this.waiting.set({ kind }, row?.staged ?? 0);
      this.oldest.set({ kind }, row?.oldest ? (this.clock.now() - row.oldest.getTime()) / 1000 : 0);
    }
  }

  private named(name: string, help: string): { name: string; help: string; registers: Registry[] } {
    return { name: `keyloft_${name}`, help, registers: [this.registry] };
  }
}
