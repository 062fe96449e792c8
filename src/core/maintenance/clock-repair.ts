import { Injectable } from '@nestjs/common';
import { MISDATED_MS } from '../../platform/cluster/clock-gap.js';
import { Jobs } from '../../platform/cluster/jobs.js';
import { KeyClock } from '../../platform/cluster/key-clock.js';
import { redateGraces } from '../callers/caller-rows.js';
import { SCHEDULE } from '../changes/change.js';
import { Changes } from '../changes/changes.js';
import { UsageWriter } from '../usage/usage-writer.js';

const ROUNDS = 3;

// $1 is now, and $2 the time from which a record counts as misdated. The schedule redates each keyring that it opens.
const REPAIR = `
  WITH replanned AS (
    UPDATE owners SET next_step_at = $1
    WHERE planned_at > $2 OR id IN (SELECT owner_id FROM keys WHERE state_since > $2)),
  dead AS (DELETE FROM nodes WHERE seen_at > now() + interval '5 seconds')
  UPDATE callers SET created_at = least(created_at, $1),
    last_used_at = CASE WHEN last_used_at > $1 THEN $1 ELSE last_used_at END,
    key_used_at = CASE WHEN key_used_at > $1 THEN $1 ELSE key_used_at END,
    previous_key_used_at = CASE WHEN previous_key_used_at > $1 THEN $1 ELSE previous_key_used_at END
  WHERE greatest(created_at, last_used_at, key_used_at, previous_key_used_at) > $2`;

/** Brings back what was recorded while the clock ran ahead, since policies would wait for those times. */
@Injectable()
export class ClockRepair {
  private setbacks = 0;
  /** The clock may have come back while no node ran, so a start needs one round. */
  private roundsLeft = 1;

  constructor(
    private readonly changes: Changes,
    private readonly usage: UsageWriter,
    private readonly clock: KeyClock,
    jobs: Jobs,
  ) {
    jobs.add({ name: 'clock repair', everyMs: 3000, run: () => this.round() });
  }

  async round(): Promise<void> {
    // Several rounds, since other nodes may still be writing misdated usage.
    if (this.clock.setbacks > this.setbacks) this.roundsLeft = ROUNDS;
    this.setbacks = this.clock.setbacks;
    if (this.roundsLeft === 0) return;
    await this.usage.redate();
    await this.changes.run(SCHEDULE, async (change) => {
      await change.db.query(REPAIR, [change.now, new Date(change.time.now + MISDATED_MS)]);
      await redateGraces(change);
    });
    this.roundsLeft--;
  }
}
