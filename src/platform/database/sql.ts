import type { EntityManager, ObjectLiteral, ValueTransformer } from 'typeorm';

/** Runs SQL and returns its rows. TypeORM's EntityManager is one. */
export interface Sql {
  query<Rows>(text: string, parameters?: unknown[]): Promise<Rows>;
}

/** Advisory locks, which Postgres keeps apart for each database. */
export const LOCKS = { migration: 7380_0001, change: 7380_0002 } as const;

/** pg returns a bigint as text. Keyloft's counters stay far below 2^53. */
export const BIGINT: ValueTransformer = {
  to: (value: unknown) => value,
  from: (value: string) => Number(value),
};

/** The row of a query that always has exactly one. */
export async function one<Row>(sql: Sql, text: string, parameters?: unknown[]): Promise<Row> {
  const [row] = await sql.query<Row[]>(text, parameters);
  if (row === undefined) throw new Error('A query that should return a row returned none.');
  return row;
}

export async function tableExists(sql: Sql, table: string): Promise<boolean> {
  return (await one<{ found: boolean }>(sql, 'SELECT to_regclass($1) IS NOT NULL AS found', [table])).found;
}

/** An entity's rows, for the reads that every change makes. TypeORM's `find` costs several times the query itself. */
export function selectRows<Row extends ObjectLiteral>(
  db: EntityManager,
  entity: new () => Row,
  rest: string,
  parameters: unknown[],
): Promise<Row[]> {
  const { columns, tableName } = db.dataSource.getMetadata(entity);
  const list = columns
    .map(({ databaseName, propertyName }) => `"${databaseName}" AS "${propertyName}"`)
    .join();
  return db.query<Row[]>(`SELECT ${list} FROM "${tableName}" ${rest}`, parameters);
}
