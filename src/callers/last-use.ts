import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { Jobs } from '../cluster/jobs.js';

/** When each caller last made a request. Noted in memory, and written in bulk. */
@Injectable()
export class LastUse {
  private readonly unwritten = new Map<string, number>();

  constructor(
    private readonly dataSource: DataSource,
    jobs: Jobs,
  ) {
    jobs.add({ name: "callers' last use", everyMs: 5000, run: () => this.write(), atStop: true });
  }

  note(caller: string, now: number): void {
    this.unwritten.set(caller, now);
  }

  /** The later of the stored time and this node's own. A namesake that was deleted does not count. */
  of({
    name,
    createdAt,
    lastUsedAt,
  }: {
    name: string;
    createdAt: Date;
    lastUsedAt: Date | null;
  }): Date | null {
    const own = new Date(this.unwritten.get(name) ?? 0);
    return own >= (lastUsedAt ?? createdAt) ? own : lastUsedAt;
  }

  private async write(): Promise<void> {
    const times = new Map(this.unwritten);
    if (times.size === 0) return;
    // Rows are locked in one order, so that nodes cannot deadlock.
    await this.dataSource.query(
      `UPDATE callers SET last_used_at = due.at FROM (
         SELECT name, at FROM callers JOIN unnest($1::text[], $2::timestamptz[]) AS used (name, at) USING (name)
         WHERE at >= coalesce(last_used_at, created_at) ORDER BY name FOR UPDATE OF callers) AS due
       WHERE callers.name = due.name`,
      [[...times.keys()], [...times.values()].map((time) => new Date(time))],
    );
    for (const [name, time] of times) if (this.unwritten.get(name) === time) this.unwritten.delete(name);
  }
}
