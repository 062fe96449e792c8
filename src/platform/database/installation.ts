import pg from 'pg';
import { quote } from '../errors/keyloft-error.js';
import { SetupError } from '../errors/setup-error.js';
import { one, type Sql } from './sql.js';

const CANDIDATES = `
  SELECT nspname AS schema, array_position(current_schemas(false), nspname) AS place,
    has_schema_privilege(space.oid, 'USAGE') AND has_table_privilege(keysets.oid, 'SELECT') AS readable
  FROM pg_namespace AS space
  JOIN pg_class AS migrations ON migrations.relnamespace = space.oid AND migrations.relname = 'keyloft_migrations'
  JOIN pg_class AS keysets ON keysets.relnamespace = space.oid AND keysets.relname = 'keysets'
  ORDER BY place, nspname`;

interface Installation {
  schema: string;
  /** In the search path */
  place: number | null;
  readable: boolean;
}

/** Version 0.1.0 could leave empty tables in another schema. Those count only where there is nothing else. */
async function installations(sql: Sql): Promise<Installation[]> {
  const candidates = await sql.query<Installation[]>(CANDIDATES);
  const filled: Installation[] = [];
  for (const candidate of candidates) {
    const keysets = `SELECT FROM ${pg.escapeIdentifier(candidate.schema)}.keysets LIMIT 1`;
    if (!candidate.readable || (await sql.query<unknown[]>(keysets)).length > 0) filled.push(candidate);
  }
  return filled.length > 0 ? filled : candidates;
}

const listed = (found: Installation[]): string => found.map(({ schema }) => quote(schema)).join(' and ');

/** The schema that holds Keyloft's tables, or is to. `wanted` is the one that the URL names. */
export async function chooseSchema(sql: Sql, wanted: string | undefined): Promise<string> {
  const found = await installations(sql);
  if (found.length === 0) return newSchema(sql, wanted);
  const readable = found.filter((installation) => installation.readable);
  if (readable.length === 0) {
    throw new SetupError(
      `Keyloft is installed in the schema ${listed(found)}, which this role may not read. Put the role that owns it in KEYLOFT_DATABASE_URL, or use another database.`,
    );
  }
  // The search path comes first, as it did for version 0.1.0.
  const chosen =
    readable.find(({ place }) => place !== null || readable.length === 1) ??
    readable.find(({ schema }) => schema === wanted);
  if (chosen) return chosen.schema;
  throw new SetupError(
    `Keyloft is installed in the schemas ${listed(readable)}. Choose one with schema=<name> in KEYLOFT_DATABASE_URL.`,
  );
}

async function newSchema(sql: Sql, wanted: string | undefined): Promise<string> {
  // The cast cuts a long name as Postgres will.
  const text = 'SELECT coalesce($1::name, current_schema()) AS schema';
  const { schema } = await one<{ schema: string | null }>(sql, text, [wanted]);
  if (schema !== null) return schema;
  throw new SetupError(
    "No schema in the role's search path exists. Add schema=<name> to KEYLOFT_DATABASE_URL, and Keyloft will make it.",
  );
}

/** Makes the schema if it is missing. The caller holds the migration lock, so no other first start comes between. */
export async function claimSchema(sql: Sql, schema: string): Promise<void> {
  const found = await installations(sql);
  if (found.some((installation) => installation.schema === schema)) return;
  if (found.length > 0)
    throw new SetupError(
      `Another node has just installed Keyloft in the schema ${listed(found)}. Start again.`,
    );
  const { exists, allowed } = await one<{ exists: boolean; allowed: boolean }>(
    sql,
    `SELECT oid IS NOT NULL AS exists, coalesce(has_schema_privilege(oid, 'CREATE'), has_database_privilege(current_database(), 'CREATE')) AS allowed
     FROM (SELECT) AS always LEFT JOIN pg_namespace ON nspname = $1`,
    [schema],
  );
  if (!allowed) {
    throw new SetupError(
      `The role in KEYLOFT_DATABASE_URL may not make ${exists ? 'tables in ' : ''}the schema ${quote(schema)}. Make it the owner of that schema or of the database.`,
    );
  }
  if (!exists) await sql.query(`CREATE SCHEMA ${pg.escapeIdentifier(schema)}`);
}
