import type { Clock } from '../config/clock.js';
import type { Log } from '../config/log.js';
import { one, type Sql } from '../database/sql.js';
import { afterReading, keyTimeOf, MISDATED_MS, type ClockRecord, type KeyTime } from './clock-gap.js';

export const MAX_SKEW_SECONDS = 5;

/** SQL for the time until which a node may serve key sets. Older versions stop them with their tokens. */
export const PUBLISHES_UNTIL = 'coalesce(publishes_until, stale_at)';

// A healthy node applies a change within milliseconds.
const STALLED = `EXISTS (SELECT FROM nodes WHERE ${PUBLISHES_UNTIL} > now()
  AND (SELECT at FROM changes WHERE seq > applied_seq ORDER BY seq LIMIT 1) < clock_timestamp() - interval '500 milliseconds')`;

const SELECT = `SELECT seen_at AS "seenAt", believed_until AS "believedUntil", gap_ms AS "gapMs", gap_since AS "gapSince", jumped,
  missed_ms AS "missedMs", ${STALLED} AS stalled, floor(extract(epoch FROM clock_timestamp()) * 1000)::float8 AS reading FROM clock`;

// Of two nodes that read the same record, one writes. A lost write costs nothing, so it does not wait for the disk.
const UPDATE = `WITH own AS (UPDATE clock SET seen_at = $2, gap_ms = $3, gap_since = $4, jumped = $5, believed_until = $6, missed_ms = $7 WHERE seen_at = $1)
  SELECT set_config('synchronous_commit', 'off', true)`;

type Row = ClockRecord & { jumped: boolean; stalled: boolean; reading: number };

/** The time that keys, API keys and policies go by. It is Postgres's, so that no node's clock has a say in it. */
export class KeyClock {
  /** How far this node's own clock is ahead of Postgres's */
  skewSeconds = 0;
  /** How often this time has gone back, which leaves what was recorded meanwhile in the future */
  setbacks = 0;

  private offset = 0;
  private sawJump = false;
  private latest: KeyTime = { now: 0, horizon: 0, missedMs: 0, stalled: false };
  private last: { reading: number; steady: number } | undefined;

  constructor(
    private readonly clock: Clock,
    private readonly log: Log,
  ) {}

  /** From memory: the last reading, and the time since. */
  now(): number {
    return Math.floor(performance.now() + this.offset);
  }

  /** From memory too. */
  get time(): KeyTime {
    const now = this.now();
    return { ...this.latest, now, horizon: Math.max(this.latest.horizon, now + MISDATED_MS) };
  }

  /** For a change, which cannot go by a reading that is a second old. */
  async read(sql: Sql): Promise<KeyTime> {
    const row = await this.fetch(sql);
    return keyTimeOf(afterReading(row, row.reading, row.stalled), row.stalled);
  }

  /** Takes a reading, and notes it for all nodes. */
  async tick(sql: Sql): Promise<void> {
    const row = await this.fetch(sql);
    const steady = performance.now();
    const record = afterReading(row, row.reading, row.stalled);
    this.latest = keyTimeOf(record, row.stalled);
    const { now } = this.latest;
    // Unlike the record, a running node can tell a jump from an outage.
    const jumpMs = this.last ? row.reading - this.last.reading - (steady - this.last.steady) : 0;
    const jumps = record.gapMs !== 0 && Math.abs(jumpMs) > MAX_SKEW_SECONDS * 1000;
    // Kept, since another's write may get in before this one.
    this.sawJump = jumps || (this.sawJump && record.gapMs !== 0);
    if (jumps) this.log.warn("Postgres's clock has jumped.", { seconds: Math.round(jumpMs / 1000) });
    if (now < steady + this.offset - MAX_SKEW_SECONDS * 1000) this.setbacks++;
    this.noteSkew(row.reading);
    this.offset = now - steady;
    this.last = { reading: row.reading, steady };
    const jumped = record.gapMs < 0 || (record.gapMs > 0 && (this.sawJump || row.jumped));
    await sql.query(UPDATE, [
      row.seenAt,
      record.seenAt,
      record.gapMs,
      record.gapSince,
      jumped,
      record.believedUntil,
      record.missedMs,
    ]);
  }

  protected fetch(sql: Sql): Promise<Row> {
    return one<Row>(sql, SELECT);
  }

  private noteSkew(reading: number): void {
    const seconds = Math.round((this.clock.now() - reading) / 100) / 10 || 0;
    if (Math.abs(seconds) > MAX_SKEW_SECONDS && Math.abs(this.skewSeconds) <= MAX_SKEW_SECONDS)
      this.log.warn("This node's clock differs from Postgres's. Set the wrong one right.", { seconds });
    this.skewSeconds = seconds;
  }
}
