import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { Jobs } from '../../platform/cluster/jobs.js';
import { KeyClock } from '../../platform/cluster/key-clock.js';
import { Replica } from '../../platform/cluster/replica.js';
import { Log } from '../../platform/config/log.js';
import { one, type Sql } from '../../platform/database/sql.js';
import type { Actor } from '../changes/change.js';
import { Changes } from '../changes/changes.js';
import { command, findingOf, type Finding, type Inquiry } from './inquiry.js';
import { SeenHistory, type SeenEntry } from './seen-history.js';

const GIVEN = 'SELECT * FROM jsonb_populate_recordset(NULL::lost_changes, $1)';

// In one order, so that nodes which found the same loss cannot deadlock.
const WRITE = `INSERT INTO lost_changes ${GIVEN} ORDER BY hash ON CONFLICT DO NOTHING`;

const LIST = `
  SELECT seq::float8, at, caller, action, target, details, found_at AS since, count(*) OVER ()::int AS total
  FROM (TABLE lost_changes UNION ALL ${GIVEN} WHERE hash NOT IN (SELECT hash FROM lost_changes)) AS lost
  WHERE NOT cleared ORDER BY at, lost.seq LIMIT $2`;

const CLEAR = `WITH done AS (UPDATE lost_changes SET cleared = true WHERE NOT cleared RETURNING 1)
  SELECT count(*)::int AS changes FROM done`;

type Listed = Omit<SeenEntry, 'hash' | 'outcome'> & { since: Date; total: number };

/** Changes that were acknowledged and then lost. They stay a concern until an admin has dealt with them. */
@Injectable()
export class LostChanges {
  private unwritten: (SeenEntry & { found_at: Date; cleared: false })[] = [];
  private readonly writeSoon: () => void;

  constructor(
    private readonly changes: Changes,
    private readonly clock: KeyClock,
    private readonly log: Log,
    dataSource: DataSource,
    replica: Replica,
    jobs: Jobs,
  ) {
    replica.add(new SeenHistory((lost, all) => this.found(lost, all)));
    this.writeSoon = jobs.add({
      name: 'lost changes',
      everyMs: 1000,
      atStop: true,
      run: async () => {
        const written = await this.write(dataSource);
        this.unwritten = this.unwritten.slice(written);
      },
    });
  }

  /** One concern for each change, in the order in which to repeat them. */
  async finding({ sql, limit }: Inquiry): Promise<Finding> {
    const rows = await sql.query<Listed[]>(LIST, [JSON.stringify(this.unwritten), limit]);
    return findingOf('history_lost', rows, ({ seq, at, caller, action, target, details }) => ({
      severity: 'urgent',
      target: target.includes('/') ? target : null,
      detail: `The database has lost ${action}${details === '{}' ? '' : ` ${details}`}, made by ${caller} at ${at.toISOString()} (audit entry ${seq}).`,
      remedy: `Repeat it if it is still wanted. Once you have dealt with every lost change, run ${command('clear-history-lost')}.`,
    }));
  }

  clear(actor: Actor): Promise<void> {
    return this.changes.run(actor, async (change) => {
      await this.write(change.db);
      const { changes } = await one<{ changes: number }>(change.db, CLEAR);
      if (changes > 0) change.record('history-lost.clear', 'attention', { changes });
    });
  }

  private found(lost: SeenEntry[], all: boolean): void {
    if (all) {
      const message =
        'The database has lost more changes than this node remembers. Earlier "Audited." lines name the rest.';
      this.log.error(message, undefined);
    }
    for (const entry of lost.filter(({ outcome }) => outcome === 'done')) {
      const { action, target, caller, details, seq, hash } = entry;
      const fields = { action, target, caller, details, at: entry.at.toISOString(), audit: seq, hash };
      this.log.error('The database has lost a change that this node had seen.', undefined, fields);
      this.unwritten.push({ ...entry, found_at: new Date(this.clock.now()), cleared: false });
    }
    this.writeSoon();
  }

  private async write(sql: Sql): Promise<number> {
    const { length } = this.unwritten;
    if (length > 0) await sql.query(WRITE, [JSON.stringify(this.unwritten)]);
    return length;
  }
}
