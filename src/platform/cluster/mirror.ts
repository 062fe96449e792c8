import type { Sql } from '../database/sql.js';
import type { Sealer } from '../sealing/sealer.js';

/** Names one thing that changed. A node reads the thing itself again, so applying it twice does no harm. */
export interface ChangedItem {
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
  /** Gets the changed items of all topics. */
  refresh(snapshot: Snapshot, items: readonly ChangedItem[]): Promise<Apply>;
}

export function itemsOn(topic: string, items: readonly ChangedItem[]): ChangedItem[] {
  return items.filter((changed) => changed.topic === topic);
}

/** The parameters for `unnest($1::int[], $2::text[])`. */
export function itemColumns(items: readonly ChangedItem[]): [(number | undefined)[], string[]] {
  return [items.map(({ owner }) => owner), items.map(({ item }) => item)];
}
