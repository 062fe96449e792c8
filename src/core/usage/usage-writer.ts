import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { Blockage } from '../../platform/cluster/blockage.js';
import { surelyNow } from '../../platform/cluster/clock-gap.js';
import { Jobs } from '../../platform/cluster/jobs.js';
import { KeyClock } from '../../platform/cluster/key-clock.js';
import { Membership } from '../../platform/cluster/membership.js';
import { one } from '../../platform/database/sql.js';
import { within } from '../../platform/database/within.js';
import { addFailures, FAILURES_KEPT_DAYS } from './failure-tallies.js';
import { addAlarms, RECENT_TABLES } from './recent-failures.js';
import { HOUR_MS, UsageCounter, type UsageBatch } from './usage-counter.js';
import { ADD_TO_STORED, KEPT_DAYS, talliesIn, tallyJson } from './usage-rows.js';

const CHUNK = 2000;
const REPORT_WAIT_MS = 1000;
const LAST_OWNER = 2 ** 31 - 1;

// A chunk and the note of how far this node has written commit together, so a repeated chunk adds nothing.
// Rows are locked in one order, so that nodes cannot deadlock.
const WRITE_CHUNK = `
  WITH advanced AS (
    INSERT INTO usage_writers AS writer (node_id, batch, through_owner, complete_until)
    VALUES ($1, $2, $3, now() - make_interval(secs => $4))
    ON CONFLICT (node_id) DO UPDATE SET batch = $2, through_owner = $3, complete_until = coalesce(excluded.complete_until, writer.complete_until)
    WHERE (writer.batch, writer.through_owner) < ($2, $3) RETURNING 1),
  failed AS (${addFailures('$6', 'EXISTS (SELECT FROM advanced)')}),
  ${addAlarms('$7', '$8', 'EXISTS (SELECT FROM advanced)')}
  INSERT INTO usage SELECT * FROM (${talliesIn('$5')}) AS tallies
  WHERE EXISTS (SELECT FROM advanced) ORDER BY 1, 2, 3, 4 ${ADD_TO_STORED}`;

// Hours past their keeping are added to one row at the epoch, so that a key's totals outlive them.
const FOLD_OLD_HOURS = `
  WITH old AS (
    DELETE FROM usage WHERE ctid = ANY (ARRAY(
      SELECT ctid FROM usage WHERE hour > 'epoch' AND hour < $1 LIMIT ${CHUNK} FOR UPDATE SKIP LOCKED)) RETURNING *),
  folded AS (
    INSERT INTO usage SELECT owner_id, version, caller, 'epoch', sum(signed), sum(verified), sum(refused), max(last_used_at), max(last_refused_at)
    FROM old WHERE EXISTS (SELECT FROM owners WHERE id = owner_id) GROUP BY 1, 2, 3 ORDER BY 1, 2, 3 ${ADD_TO_STORED}),
  gone AS (DELETE FROM usage_writers WHERE complete_until < now() - interval '30 days')
  SELECT count(*)::int AS rows FROM old`;

const REDATE = `
  WITH future AS (DELETE FROM usage WHERE hour > 'epoch' AND hour >= $2 AND greatest(last_used_at, last_refused_at) > $3 RETURNING *)
  INSERT INTO usage SELECT owner_id, version, caller, $2, sum(signed), sum(verified), sum(refused),
    CASE WHEN max(last_used_at) > $1 THEN $1 ELSE max(last_used_at) END,
    CASE WHEN max(last_refused_at) > $1 THEN $1 ELSE max(last_refused_at) END
  FROM future GROUP BY 1, 2, 3 ORDER BY 1, 2, 3 ${ADD_TO_STORED}`;

@Injectable()
export class UsageWriter {
  private writing: Promise<unknown> = Promise.resolve();
  private overdue = false;

  constructor(
    private readonly dataSource: DataSource,
    private readonly counter: UsageCounter,
    private readonly membership: Membership,
    private readonly clock: KeyClock,
    private readonly blockage: Blockage,
    jobs: Jobs,
  ) {
    jobs.add({ name: 'usage', everyMs: 5000, run: () => this.flush(), atStop: true });
    jobs.add({ name: 'old usage', everyMs: HOUR_MS, run: (signal) => this.foldOldHours(signal) });
  }

  async foldOldHours(signal?: AbortSignal): Promise<void> {
    const before = new Date(surelyNow(this.clock.time) - (KEPT_DAYS * 24 + 1) * HOUR_MS);
    await this.dataSource.query('DELETE FROM failures WHERE hour < $1', [
      new Date(surelyNow(this.clock.time) - (FAILURES_KEPT_DAYS * 24 + 1) * HOUR_MS),
    ]);
    for (const table of RECENT_TABLES)
      await this.dataSource.query(`DELETE FROM ${table} WHERE period < $1`, [
        new Date(this.clock.now() - HOUR_MS),
      ]);
    while (
      !signal?.aborted &&
      (await one<{ rows: number }>(this.dataSource, FOLD_OLD_HOURS, [before])).rows === CHUNK
    );
  }

  /** Moves uses that a wrong clock put in the future to the present. They would keep a key in use until then. */
  async redate(): Promise<void> {
    const { now, horizon } = await this.clock.read(this.dataSource);
    await this.dataSource.query(
      REDATE,
      [now, now - (now % HOUR_MS), horizon].map((time) => new Date(time)),
    );
    for (const table of ['failures', ...RECENT_TABLES])
      await this.dataSource.query(`DELETE FROM ${table} WHERE last_at > $1`, [new Date(horizon)]);
  }

  /** Before a report, so that it holds the failure that someone has just seen. A report is needed most when writes hang. */
  async writeFailures(): Promise<void> {
    if (!this.counter.hasUnwrittenFailures || this.blockage.certain || this.overdue) return;
    const settled = this.flush().catch(() => undefined);
    if (
      await within(
        REPORT_WAIT_MS,
        settled.then(() => true),
      )
    )
      return;
    this.overdue = true;
    void settled.then(() => (this.overdue = false));
  }

  private flush(): Promise<void> {
    const turn = this.writing.then(() => this.writeAll());
    this.writing = turn.catch(() => undefined);
    return turn;
  }

  private async writeAll(): Promise<void> {
    const { unfinished } = this.counter;
    if (unfinished) await this.write(unfinished);
    await this.write(this.counter.close(), performance.now());
  }

  private async write({ number, tallies, failures, alarms }: UsageBatch, closedAt?: number): Promise<void> {
    let rows: string[] = [];
    const firstAlarm =
      alarms.size > 0 ? new Date(Math.min(...alarms.toJSON().map(({ lastAt }) => lastAt))) : null;
    const send = (throughOwner: number, ageSeconds: number | null): Promise<unknown> =>
      this.dataSource.query(WRITE_CHUNK, [
        this.membership.id,
        number,
        throughOwner,
        ageSeconds,
        `[${rows.join()}]`,
        JSON.stringify(throughOwner === LAST_OWNER ? failures : []),
        JSON.stringify(throughOwner === LAST_OWNER ? alarms : []),
        firstAlarm,
      ]);
    for (const owner of tallies.owners()) {
      for (const tally of tallies.of(owner)) rows.push(tallyJson(owner, tally));
      if (rows.length < CHUNK) continue;
      await send(owner, null);
      rows = [];
    }
    await send(LAST_OWNER, closedAt === undefined ? null : (performance.now() - closedAt) / 1000);
    this.counter.written();
  }
}
