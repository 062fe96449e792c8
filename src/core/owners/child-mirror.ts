import {
  itemColumns,
  itemsOn,
  type Apply,
  type Mirror,
  type ChangedItem,
  type Snapshot,
} from '../../platform/cluster/mirror.js';
import { inParts } from '../../platform/http/time-slice.js';
import { ChildSet, type ChildFormat } from './child-set.js';
import { OWNER_DELETED_TOPIC } from './owners.js';

/** A table of named things that belong to owners. Neither keys nor values may hold a tab or a line feed. */
interface ChildTable<Value> extends ChildFormat<Value> {
  table: string;
  key: string;
  /** SQL for the text that a node keeps of each row */
  value: string;
  /** SQL for the rows to keep, if not all */
  where?: string;
}

/** Some rows of one owner */
interface Group {
  owner: number;
  packed: string;
  lastKey: string;
}

const PAGE = 20_000;

/** Keeps such a table in memory. A change's topic is the table, and its item the row's key. */
export class ChildMirror<Value> implements Mirror {
  private byOwner = new Map<number, ChildSet<Value>>();

  constructor(private readonly source: ChildTable<Value>) {}

  get(owner: number, key: string): Value | undefined {
    return this.byOwner.get(owner)?.get(key);
  }

  rowsOf(owner: number): ChildSet<Value> | undefined {
    return this.byOwner.get(owner);
  }

  async load({ sql }: Snapshot): Promise<Apply> {
    const { key } = this.source;
    const page = this.select(`(owner_id, ${key}) > ($1, $2) ORDER BY owner_id, ${key} LIMIT ${PAGE}`);
    const byOwner = new Map<number, ChildSet<Value>>();
    for (let last: Omit<Group, 'packed'> | undefined = { owner: 0, lastKey: '' }; last;) {
      const groups: Group[] = await sql.query<Group[]>(page, [last.owner, last.lastKey]);
      this.add(byOwner, groups);
      last = groups.at(-1);
    }
    return () => {
      this.byOwner = byOwner;
    };
  }

  async refresh({ sql }: Snapshot, items: readonly ChangedItem[]): Promise<Apply> {
    const changed = itemsOn(this.source.table, items);
    const named = `(owner_id, ${this.source.key}) IN (SELECT * FROM unnest($1::int[], $2::text[]))`;
    const groups: Group[] = [];
    for (const part of inParts(changed, 5000))
      groups.push(...(await sql.query<Group[]>(this.select(named), itemColumns(part))));
    return () => {
      for (const { owner = 0, item } of changed) this.byOwner.get(owner)?.delete(item);
      this.add(this.byOwner, groups);
      for (const { owner = 0 } of itemsOn(OWNER_DELETED_TOPIC, items)) this.byOwner.delete(owner);
    };
  }

  private select(rest: string): string {
    const { table, key, value, where = 'true' } = this.source;
    return `SELECT owner_id AS owner, string_agg(E'\\n' || ${key} || E'\\t' || ${value}, '') AS packed, max(${key}) AS "lastKey"
      FROM (SELECT * FROM ${table} WHERE ${where} AND ${rest}) AS chosen GROUP BY 1 ORDER BY 1`;
  }

  private add(byOwner: Map<number, ChildSet<Value>>, groups: Group[]): void {
    for (const { owner, packed } of groups) {
      const rows = byOwner.get(owner) ?? new ChildSet(this.source);
      byOwner.set(owner, rows);
      rows.add(packed);
    }
  }
}
