import { expect, test } from 'vitest';
import { createDatabase, query } from '../../support/database.js';
import { nodeForTest } from '../../support/node.js';
import { addPortal } from '../../support/owners.js';

const withSchema = (url, schema) =>
  `${url}${url.includes('?') ? '&' : '?'}schema=${encodeURIComponent(schema)}`;

const schemasIn = async (url) =>
  (await query(url, `SELECT schemaname FROM pg_tables WHERE tablename = 'keys' ORDER BY 1`)).map(
    ({ schemaname }) => schemaname,
  );

async function installed(database) {
  const node = await nodeForTest({ database });
  const { path } = await addPortal(node.api);
  await node.stop();
  return path;
}

test('a new installation goes in the schema that the URL names, and is found without it', async () => {
  const database = await createDatabase();
  const path = await installed(withSchema(database, 'Key "loft"'));
  const { api } = await nodeForTest({ database });
  expect([await api.outcome('GET', path), await schemasIn(database)]).toEqual(['200', ['Key "loft"']]);
});

test('an installation is found when a new schema comes before it in the search path', async () => {
  const database = await createDatabase();
  const path = await installed(database);
  await query(database, 'CREATE SCHEMA AUTHORIZATION current_user');
  const { api } = await nodeForTest({ database });
  expect([await api.outcome('GET', path), await schemasIn(database)]).toEqual(['200', ['public']]);
});

test('the empty tables that 0.1.0 made in such a schema do not hide the data', async () => {
  const database = await createDatabase();
  const path = await installed(database);
  await query(
    database,
    `CREATE SCHEMA AUTHORIZATION current_user;
     CREATE TABLE keysets (LIKE public.keysets); CREATE TABLE keyloft_migrations AS TABLE public.keyloft_migrations`,
  );
  expect(await (await nodeForTest({ database })).api.outcome('GET', path)).toBe('200');
});

test('a URL that names another schema gets the existing installation, and a warning', async () => {
  const database = await createDatabase();
  const path = await installed(database);
  const { api, logs } = await nodeForTest({ database: withSchema(database, 'other') });
  expect([await api.outcome('GET', path), await schemasIn(database)]).toEqual(['200', ['public']]);
  expect(logs.join()).toMatch(/"warn".*other.*public/);
});

test('of two first starts that name different schemas, only one installs', async () => {
  const database = await createDatabase();
  await Promise.allSettled(['a', 'b'].map((name) => nodeForTest({ database: withSchema(database, name) })));
  expect(await schemasIn(database)).toHaveLength(1);
});

test('of several installations, the URL or the search path must choose one', async () => {
  const database = await createDatabase();
  const path = await installed(withSchema(database, 'a'));
  await query(
    database,
    'CREATE SCHEMA b; CREATE TABLE b.keysets AS TABLE a.keysets; CREATE TABLE b.keyloft_migrations ()',
  );
  await expect(nodeForTest({ database })).rejects.toThrow(/"a" and "b".*schema=/);
  const byPath = new URL(database);
  byPath.searchParams.set('options', '-csearch_path=a,b');
  // 0.1.0 ignored `schema`, and went by the search path.
  for (const url of [withSchema(database, 'a'), byPath.href, withSchema(byPath.href, 'b')])
    expect(await (await nodeForTest({ database: url })).api.outcome('GET', path)).toBe('200');
});
