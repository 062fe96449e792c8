import {
  noticeColumns,
  noticesOn,
  type Apply,
  type Mirror,
  type Notice,
  type Snapshot,
} from '../cluster/mirror.js';
import { OWNER_DELETED_TOPIC } from '../keyrings/owner.entity.js';

/** A table of named things that belong to owners. `value` is SQL for what a node keeps of each row. */
export interface ChildTable {
  table: string;
  key: string;
  value: string;
  /** SQL for the rows to keep, if not all */
  where?: string;
}

interface Row<Value> {
  owner: number;
  key: string;
  value: Value;
}

const PAGE = 20_000;

/** Keeps such a table in memory. A notice's topic is the table, and its item the row's key. */
export class ChildMirror<Value> implements Mirror {
  private byOwner = new Map<number, Map<string, Value>>();

  constructor(private readonly source: ChildTable) {}

  get(owner: number, key: string): Value | undefined {
    return this.byOwner.get(owner)?.get(key);
  }

  async load({ sql }: Snapshot): Promise<Apply> {
    const { key } = this.source;
    const byOwner = new Map<number, Map<string, Value>>();
    for (let last: Omit<Row<Value>, 'value'> | undefined = { owner: 0, key: '' }; last;) {
      const page = this.select(`(owner_id, ${key}) > ($1, $2) ORDER BY owner_id, ${key} LIMIT ${PAGE}`);
      const rows: Row<Value>[] = await sql.query<Row<Value>[]>(page, [last.owner, last.key]);
      add(byOwner, rows);
      last = rows[PAGE - 1];
    }
    return () => {
      this.byOwner = byOwner;
    };
  }

  async refresh({ sql }: Snapshot, notices: readonly Notice[]): Promise<Apply> {
    const changed = noticesOn(this.source.table, notices);
    const named = this.select(
      `(owner_id, ${this.source.key}) IN (SELECT * FROM unnest($1::int[], $2::text[]))`,
    );
    const rows = changed.length > 0 ? await sql.query<Row<Value>[]>(named, noticeColumns(changed)) : [];
    return () => {
      for (const { owner = 0, item } of changed) this.byOwner.get(owner)?.delete(item);
      add(this.byOwner, rows);
      for (const { owner = 0 } of noticesOn(OWNER_DELETED_TOPIC, notices)) this.byOwner.delete(owner);
    };
  }

  private select(rest: string): string {
    const { table, key, value, where = 'true' } = this.source;
    return `SELECT owner_id AS owner, ${key} AS key, ${value} AS value FROM ${table} WHERE ${where} AND ${rest}`;
  }
}

function add<Value>(byOwner: Map<number, Map<string, Value>>, rows: Row<Value>[]): void {
  for (const { owner, key, value } of rows)
    byOwner.set(owner, (byOwner.get(owner) ?? new Map<string, Value>()).set(key, value));
}
