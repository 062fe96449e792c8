import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { latestPosition } from './change-log.js';
import { Membership, type Serving } from './membership.js';
import { Replica } from './replica.js';

const PATIENCE_MS = 2000;

/** Waits until every live node obeys a change. */
@Injectable()
export class Confirmations {
  constructor(
    private readonly dataSource: DataSource,
    private readonly replica: Replica,
    private readonly membership: Membership,
  ) {}

  /**
   * Returns how many nodes had not confirmed in time. It never throws: the change is committed, and its response
   * may hold the only copy of a secret.
   */
  async waitFor(seq: number, serving?: Serving): Promise<number> {
    const patience = new AbortController();
    const { signal } = patience;
    const timer = setTimeout(() => {
      patience.abort();
    }, PATIENCE_MS);
    const behind = { self: 1, others: this.membership.others };
    const confirm = async (): Promise<void> => {
      await this.replica.reach(seq, signal);
      behind.self = 0;
      for (let pause = 2; !signal.aborted; pause = Math.min(pause * 2, 50)) {
        behind.others = await this.membership
          .othersBehind(this.dataSource, seq, serving)
          .catch(() => Math.max(behind.others, this.membership.others));
        if (behind.others === 0) return;
        await sleep(pause);
      }
    };
    await Promise.race([confirm().catch(() => undefined), once(signal, 'abort')]);
    clearTimeout(timer);
    return behind.self + behind.others;
  }

  /** Waits for everything committed so far. */
  async waitForAll(): Promise<void> {
    this.replica.demandConnection();
    await this.waitFor((await latestPosition(this.dataSource)).seq);
  }
}
