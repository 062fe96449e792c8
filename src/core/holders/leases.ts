import { Injectable } from '@nestjs/common';
import { In } from 'typeorm';
import { runningTime } from '../../platform/cluster/clock-gap.js';
import { Jobs } from '../../platform/cluster/jobs.js';
import { KeyClock } from '../../platform/cluster/key-clock.js';
import { SCHEDULE } from '../changes/change.js';
import { Changes } from '../changes/changes.js';
import { COUNTING } from '../keyrings/key-queries.js';
import { KeysService } from '../keyrings/keys.service.js';
import { OwnerRow } from '../owners/owner.entity.js';
import { labelOf } from '../owners/owners.js';

/** Covers a jump of Postgres's clock that is too small to be noticed, and a holder's clock that runs slow. */
const MARGIN_MS = 20_000;

const ENDED = `FROM holders WHERE NOT ${COUNTING} OR lease_end + ${MARGIN_MS} + lease_seconds < $1`;

/** Forgets each holder whose lease has surely ended, or whose caller is deleted. */
@Injectable()
export class Leases {
  constructor(
    private readonly changes: Changes,
    private readonly keys: KeysService,
    private readonly clock: KeyClock,
    jobs: Jobs,
  ) {
    jobs.add({ name: 'leases', everyMs: 3000, run: () => this.sweep() });
  }

  async sweep(): Promise<void> {
    const any = await this.changes.store.dataSource.query<unknown[]>(`SELECT ${ENDED} LIMIT 1`, [
      runningTime(this.clock.time),
    ]);
    if (any.length === 0) return;
    await this.changes.run(SCHEDULE, async (change) => {
      const ended = await change.db.query<{ id: number; holders: string[] }[]>(
        `WITH ended AS (DELETE FROM holders WHERE (owner_id, name) IN (
           SELECT owner_id, name ${ENDED} ORDER BY 1 LIMIT 200 FOR UPDATE SKIP LOCKED) RETURNING owner_id, name)
         SELECT owner_id AS id, array_agg(name ORDER BY name) AS holders FROM ended GROUP BY 1`,
        [runningTime(change.time)],
      );
      for (const owner of await change.db.findBy(OwnerRow, { id: In(ended.map(({ id }) => id)) })) {
        change.record('holder.expire', labelOf(owner), {
          holders: ended.find(({ id }) => id === owner.id)?.holders,
        });
        await this.keys.holdersChanged(change, owner);
      }
    });
  }
}
