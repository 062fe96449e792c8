import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { Jobs } from '../../platform/cluster/jobs.js';
import type { ApiKey } from './api-key.js';
import { isWatched, type CallerRow } from './caller.entity.js';

// Rows are locked in one order, so that nodes cannot deadlock. A namesake that was deleted does not count.
const WRITE = `
  WITH used AS (SELECT * FROM unnest($1::text[], $2::bytea[], $3::timestamptz[]) AS used (name, hash, at)),
  due AS (SELECT name FROM callers WHERE name IN (SELECT name FROM used) ORDER BY name FOR UPDATE),
  latest AS (SELECT name, array_agg(hash ORDER BY at) AS hashes, array_agg(at ORDER BY at) AS times, max(at) AS at FROM used JOIN due USING (name) GROUP BY 1)
  UPDATE callers SET last_used_at = greatest(last_used_at, CASE WHEN at >= created_at OR key_hash = ANY(hashes) THEN at END),
    key_used_at = greatest(key_used_at, times[array_position(hashes, key_hash)]),
    watched_key_hash = CASE WHEN key_hash = ANY(hashes) THEN key_hash ELSE watched_key_hash END,
    previous_key_used_at = greatest(previous_key_used_at, times[array_position(hashes, previous_key_hash)])
  FROM latest WHERE callers.name = latest.name`;

const later = (a: Date | null, b: Date | null): Date | null => (a && b ? (a > b ? a : b) : (a ?? b));

type Used = Pick<ApiKey, 'caller' | 'hash' | 'usedAt' | 'unused'>;

/** When each API key was last used. Noted in memory, and written in bulk. */
@Injectable()
export class LastUse {
  private readonly unwritten = new Map<string, Used>();
  private readonly writeSoon: () => void;

  constructor(
    private readonly dataSource: DataSource,
    jobs: Jobs,
  ) {
    this.writeSoon = jobs.add({
      name: "callers' last use",
      everyMs: 5000,
      run: () => this.write(),
      atStop: true,
    });
  }

  note(key: Used, now: number): void {
    key.usedAt = now;
    this.unwritten.set(key.hash, key);
    if (!key.unused) return;
    // A rotation drops a key that it takes for unused, so other nodes must hear of the first use at once.
    key.unused = false;
    this.writeSoon();
  }

  /** The row, with what this node has not written yet. */
  added(row: CallerRow): CallerRow {
    const own = (hash: Buffer | null): Date | null => {
      const key = hash && this.unwritten.get(hash.toString('base64'));
      return key ? new Date(key.usedAt) : null;
    };
    const keyUsedAt = later(isWatched(row) ? row.keyUsedAt : null, own(row.keyHash));
    const previousKeyUsedAt = later(row.previousKeyUsedAt, own(row.previousKeyHash));
    return {
      ...row,
      keyUsedAt,
      previousKeyUsedAt,
      lastUsedAt: later(row.lastUsedAt, later(keyUsedAt, previousKeyUsedAt)),
    };
  }

  private async write(): Promise<void> {
    const uses = [...this.unwritten.values()].map((key) => ({ ...key }));
    if (uses.length === 0) return;
    await this.dataSource.query(WRITE, [
      uses.map(({ caller }) => caller.name),
      uses.map(({ hash }) => Buffer.from(hash, 'base64')),
      uses.map(({ usedAt }) => new Date(usedAt)),
    ]);
    for (const { hash, usedAt } of uses)
      if (this.unwritten.get(hash)?.usedAt === usedAt) this.unwritten.delete(hash);
  }
}
