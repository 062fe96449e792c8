import type { Sql } from '../database/sql.js';
import type { Sealer } from '../sealing/sealer.js';

/** Names one thing that changed. A node reads the thing itself again, so a notice can be applied twice. */
export interface Notice {
  topic: string;
  owner?: number;
  item: string;
}

/** One consistent view of the database. */
export interface Snapshot {
  sql: Sql;
  sealer: Sealer;
}

/** Puts what was read into memory. All mirrors' steps run together, so no request sees half a change. */
export type Apply = () => void;

/** A part of the database that every node keeps in memory. */
export interface Mirror {
  load(snapshot: Snapshot): Promise<Apply>;
  /** Gets the notices of all topics. */
  refresh(snapshot: Snapshot, notices: readonly Notice[]): Promise<Apply>;
}

export function noticesOn(topic: string, notices: readonly Notice[]): Notice[] {
  return notices.filter((notice) => notice.topic === topic);
}

/** The parameters for `unnest($1::int[], $2::text[])`. */
export function noticeColumns(notices: readonly Notice[]): [(number | undefined)[], string[]] {
  return [notices.map(({ owner }) => owner), notices.map(({ item }) => item)];
}
