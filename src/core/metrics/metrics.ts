import { Injectable } from '@nestjs/common';
import { collectDefaultMetrics, Counter, Gauge, Registry, type Metric } from 'prom-client';
import { DataSource } from 'typeorm';
import { Blockage } from '../../platform/cluster/blockage.js';
import { KeyClock } from '../../platform/cluster/key-clock.js';
import { Replica } from '../../platform/cluster/replica.js';
import { FAULT_NAMES } from '../../platform/database/faults.js';
import { within } from '../../platform/database/within.js';
import { CONCERN_CODES } from '../attention/attention.dto.js';
import { AttentionService } from '../attention/attention.service.js';
import { Kinds } from '../callers/kinds.js';
import { SyncDesk } from '../holders/sync/sync-desk.js';
import { UsageCounter } from '../usage/usage-counter.js';
import { countHolders } from './holder-counts.js';
import { Meter, type Sample } from './meter.js';

/** Well within the 10 seconds that Prometheus allows a scrape */
const DATABASE_WAIT_MS = 4000;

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
  private readonly serving = new Gauge(
    this.named('serving', '1 while this node serves tokens, and 0 past its staleness bound.'),
  );
  private readonly blocked = new Gauge({
    ...this.named('changes_blocked', '1 for the cause that keeps this node from writing changes.'),
    labelNames: ['cause'],
  });
  private readonly oldest = new Gauge({
    ...this.named('oldest_primary_age_seconds', 'The age of the oldest primary key.'),
    labelNames: ['kind'],
  });
  private readonly waiting = new Gauge({
    ...this.named('keys_awaiting_promotion', 'Staged keys.'),
    labelNames: ['kind'],
  });
  private readonly holders = new Gauge({
    ...this.named('holders', "Places outside Keyloft with a copy of an owner's keys."),
    labelNames: ['kind'],
  });
  private readonly behind = new Gauge({
    ...this.named('holders_behind', 'Holders that are not level with their keyring, as in any rotation.'),
    labelNames: ['kind'],
  });
  private readonly syncCalls = new Gauge(
    this.named('sync_calls_waiting', 'Sync calls that wait on this node.'),
  );
  private readonly urgent = new Gauge({
    ...this.named('concerns_urgent', '1 if a concern of this code is urgent.'),
    labelNames: ['code'],
  });
  private readonly concerns = new Gauge({
    ...this.named('concerns', 'What needs attention, as "keyloft status" lists it.'),
    labelNames: ['code'],
  });

  constructor(
    private readonly attention: AttentionService,
    private readonly dataSource: DataSource,
    private readonly replica: Replica,
    private readonly blockage: Blockage,
    private readonly usage: UsageCounter,
    private readonly kinds: Kinds,
    private readonly clock: KeyClock,
    private readonly desk: SyncDesk,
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
    const labels = { kind: this.kinds.names.includes(kind) ? kind : 'none', operation };
    const id = `${labels.kind} ${operation}`;
    const meter = this.meters.get(id) ?? new Meter(labels);
    this.meters.set(id, meter);
    return meter;
  }

  async scrape(): Promise<string> {
    await Promise.all([this.readKeys(), this.readHolders(), this.readConcerns()]);
    this.syncCalls.set(this.desk.waitingCalls);
    this.dropped.reset();
    this.dropped.inc(this.usage.dropped);
    this.connected.set(Number(this.replica.connected));
    this.serving.set(Number(this.replica.fresh));
    const fault = this.blockage.current?.fault;
    for (const cause of FAULT_NAMES) this.blocked.set({ cause }, Number(cause === fault));
    for (const gauge of [this.concerns, this.urgent])
      gauge.set({ code: 'changes_blocked' }, Number(fault !== undefined));
    return this.registry.metrics();
  }

  /** Without the database these are left out, and the rest is still served. */
  private async readKeys(): Promise<void> {
    const text = `SELECT kind, count(*) FILTER (WHERE state = 'staged')::int AS staged, min(keys.created_at) FILTER (WHERE state = 'primary') AS oldest
      FROM keys JOIN owners ON id = owner_id GROUP BY kind`;
    const rows = await this.ask(() =>
      this.dataSource.query<{ kind: string; staged: number; oldest: Date | null }[]>(text),
    );
    this.oldest.reset();
    this.waiting.reset();
    for (const kind of rows ? this.kinds.names : []) {
      const row = rows?.find((candidate) => candidate.kind === kind);
      this.waiting.set({ kind }, row?.staged ?? 0);
      this.oldest.set({ kind }, row?.oldest ? (this.clock.now() - row.oldest.getTime()) / 1000 : 0);
    }
  }

  private async readHolders(): Promise<void> {
    const rows = await this.ask(() => countHolders(this.dataSource));
    this.holders.reset();
    this.behind.reset();
    for (const kind of rows ? this.kinds.names : []) {
      const row = rows?.find((candidate) => candidate.kind === kind);
      this.holders.set({ kind }, row?.holders ?? 0);
      this.behind.set({ kind }, row?.behind ?? 0);
    }
  }

  private async readConcerns(): Promise<void> {
    const report = await this.ask(() => this.attention.all(20));
    this.concerns.reset();
    this.urgent.reset();
    if (!report) return;
    const urgent = report.concerns.filter(({ severity }) => severity === 'urgent').map(({ code }) => code);
    for (const code of CONCERN_CODES) {
      this.concerns.set({ code }, report.concernCounts[code] ?? 0);
      this.urgent.set({ code }, Number(urgent.includes(code)));
    }
  }

  private async ask<T>(read: () => Promise<T>): Promise<T | undefined> {
    const { certain } = this.blockage;
    const readable = certain === undefined || certain === 'standby_away' || certain === 'read_only';
    return readable ? within(DATABASE_WAIT_MS, read()) : undefined;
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
