import { randomBytes } from 'node:crypto';
import pg from 'pg';
import { inject } from 'vitest';

export async function query(url, text, parameters?) {
  const client = new pg.Client({ connectionString: url });
  await client.connect();
  try {
    return (await client.query(text, parameters)).rows;
  } finally {
    await client.end();
  }
}

/** The URL of a new, empty database. */
export async function createDatabase() {
  const name = `keyloft_test_${randomBytes(6).toString('hex')}`;
  await query(inject('postgresUrl'), `CREATE DATABASE ${name}`);
  const url = new URL(inject('postgresUrl'));
  url.pathname = `/${name}`;
  return url.href;
}

/** Every row of every table, as text. */
export async function dump(url, { except = [] } = {}) {
  const tables = await query(url, `SELECT tablename FROM pg_tables WHERE schemaname = 'public' ORDER BY 1`);
  let text = '';
  for (const { tablename } of tables.filter((table) => !except.includes(table.tablename))) {
    const rows = await query(url, `SELECT row_to_json(t)::text AS row FROM ${tablename} t ORDER BY 1`);
    text += `${tablename}\n${rows.map(({ row }) => row).join('\n')}\n`;
  }
  return text;
}
