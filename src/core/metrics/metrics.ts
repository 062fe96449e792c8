import { Injectable } from '@nestjs/common';
import { collectDefaultMetrics, Counter, Gauge, Registry, type Metric } from 'prom-client';
import { DataSource } from 'typeorm';
import { KeyClock } from '../../platform/cluster/key-clock.js';
import { Replica } from '../../platform/cluster/replica.js';
import { CONCERN_CODES } from '../attention/attention.dto.js';
import { AttentionService } from '../attention/attention.service.js';
import { KindNames } from '../callers/grants.js';
import { UsageCounter } from '../usage/usage-counter.js';
import { Meter, type Sample } from './meter.js';

@Injectable()
export class Metrics {
  private readonly registry = new Registry();
  private readonly meters = new Map<string, Meter>();
  private readonly dropped = new Counter(
    this.named(
      'usage_dropped_total',
      'Uses and failures that went uncounted because the database was away for too long.',
    ),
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

  private readonly concerns = new Gauge({
    ...this.named('concerns', 'What needs attention, as "keyloft status" lists it.'),
    labelNames: ['code'],
  });

  constructor(
    private readonly attention: AttentionService,
    private readonly dataSource: DataSource,
    private readonly replica: Replica,
    private readonly usage: UsageCounter,
    private readonly kinds: KindNames,
    private readonly clock: KeyClock,
  ) {
    collectDefaultMetrics({ register: this.registry, eventLoopMonitoringPrecision: 100 });
    // prom-client's own gauges, whose names only a counter or an untyped metric may have.
    for (const what of ['handles', 'requests', 'resources'])
      Object.assign(this.registry.getSingleMetric(`nodejs_active_${what}_total`) ?? {}, { type: 'untyped' });
    this.fromMeters(
      'operations_total',
      'counter',
      'Operations by result. Each item of a batch counts.',
      (meter) => meter.resultSamples(),
    );
    this.fromMeters(
      'request_duration_seconds',
      'histogram',
      'From the arrival of a request to its answer.',
      (meter, name) => meter.latencySamples(name),
    );
  }

  /** `kind` is what a route's path has after /v1. Anything but a kind of owner gets the label `none`. */
  meter(kind: string, operation: string): Meter {
    const labels = { kind: this.kinds.all.includes(kind) ? kind : 'none', operation };
    const id = `${labels.kind} ${operation}`;
    const meter = this.meters.get(id) ?? new Meter(labels);
    this.meters.set(id, meter);
    return meter;
  }

  async scrape(): Promise<string> {
    await Promise.all([this.readKeys(), this.readConcerns()]);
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

  private async readConcerns(): Promise<void> {
    const report = this.replica.connected ? await this.attention.all(1).catch(() => undefined) : undefined;
    this.concerns.reset();
    if (!report) return;
    for (const code of CONCERN_CODES) this.concerns.set({ code }, report.concernCounts[code] ?? 0);
  }

  private fromMeters(
    shortName: string,
    type: string,
    help: string,
    samplesOf: (meter: Meter, name: string) => Sample[],
  ): void {
    const name = `keyloft_${shortName}`;
    const get = (): object => ({
      name,
      help,
      type,
      values: [...this.meters.values()].flatMap((meter) => samplesOf(meter, name)),
    });
    this.registry.registerMetric({ name, get } as object as Metric);
  }

  private named(name: string, help: string): { name: string; help: string; registers: Registry[] } {
    return { name: `keyloft_${name}`, help, registers: [this.registry] };
  }
}
