import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import { Log } from '../config/log.js';
import { faultOf } from '../database/faults.js';
import { isOutage } from '../database/timed-client.js';
import { KeyloftError } from '../errors/keyloft-error.js';
import { Blockage } from './blockage.js';

interface Job {
  name: string;
  everyMs: number;
  /** `signal` aborts when the node stops. */
  run(signal: AbortSignal): Promise<void>;
  /** Also run once more when the node stops. */
  atStop?: boolean;
}

/** Work that a node repeats while the database takes writes. A job never overlaps itself, and a failure stops none. */
@Injectable()
export class Jobs {
  /** Each job, with what cuts its present pause short */
  private readonly jobs = new Map<Job, AbortController>();
  private readonly stopping = new AbortController();
  private running: Promise<void>[] = [];

  constructor(
    private readonly blockage: Blockage,
    private readonly log: Log,
  ) {}

  /** Returns a function that has the job run now, without waiting for its turn. */
  add(job: Job): () => void {
    this.jobs.set(job, new AbortController());
    return () => this.jobs.get(job)?.abort();
  }

  start(): void {
    this.running = [...this.jobs.keys()].map((job) => this.repeat(job));
  }

  async stop(): Promise<void> {
    this.stopping.abort();
    for (const pause of this.jobs.values()) pause.abort();
    await Promise.all(this.running);
  }

  private async repeat(job: Job): Promise<void> {
    let pause = Math.min(job.everyMs, 60_000);
    for (;;) {
      await sleep(pause, undefined, { signal: this.jobs.get(job)?.signal }).catch(() => undefined);
      if (this.stopping.signal.aborted) break;
      this.jobs.set(job, new AbortController());
      const started = performance.now();
      if (!this.blockage.certain) await this.attempt(job);
      pause = Math.max(job.everyMs - (performance.now() - started), job.everyMs / 10);
    }
    // The database may be back by now. But a write that waits for a standby would outlast the node.
    if (job.atStop && this.blockage.certain !== 'standby_away') await this.attempt(job);
  }

  private async attempt(job: Job): Promise<void> {
    try {
      await job.run(this.stopping.signal);
    } catch (error) {
      const cause = faultOf(error);
      // A lock that holds up a job need not be one that changes take.
      if (cause !== 'locked') this.blockage.writeFailed(error);
      if (isOutage(error) || error instanceof KeyloftError)
        this.log.warn('A job could not reach the database.', { job: job.name, cause });
      else this.log.error('A job failed.', error, { job: job.name });
    }
  }
}
