import pg from 'pg';
import { expect, onTestFinished, test } from 'vitest';
import { cliFor } from '../../support/cli.js';
import { createDatabase, query } from '../../support/database.js';
import { nodeForTest } from '../../support/node.js';
import { addPortal, concernsOf, tokenOf } from '../../support/owners.js';
import { postgresServer, sessionWatch } from '../../support/postgres-server.js';
import { outside, refusal, serve } from '../../support/processes.js';

const blockedIn = async (api) => (await concernsOf(api)).find(({ code }) => code === 'changes_blocked');
const metricsOf = async (api) => (await api.call('GET', '/metrics')).text;
const BLOCKED = 'keyloft_concerns{code="changes_blocked"} 1';

test('while the synchronous standby is away, a node says so, serves tokens and keeps to 9 sessions', async () => {
  const server = await (await postgresServer()).start();
  const node = await serve(outside(server.url));
  const { api } = node;
  const portal = await addPortal(api);
  const token = await tokenOf(portal, { user: 'u' });
  const sessions = sessionWatch(server);
  await server.set('synchronous_standby_names', 'away');
  await expect
    .poll(() => server.sql('SHOW synchronous_standby_names'))
    .toEqual([{ synchronous_standby_names: 'away' }]);

  const waiting = api.call('POST', `${portal.path}/keys`);
  await expect
    .poll(
      async () => {
        // A failure that is not written yet, which a report would like to write first.
        await portal.fate({ ...token, user: 'other' });
        await sessions.look();
        return blockedIn(api);
      },
      { interval: 500 },
    )
    .toMatchObject({ severity: 'urgent', detail: expect.stringMatching('synchronous standby') });
  expect((await waiting).body.detail).toMatch(/synchronous standby.*check whether it was made/);
  expect((await api.call('POST', `${portal.path}/rotate`)).body.detail).toMatch(
    /standby.*Nothing was changed/,
  );
  expect(await api.get('/readyz')).toMatchObject({ changesBlockedBy: 'standby_away' });
  expect([await portal.fate(token), await api.outcome('GET', '/v1/failures')]).toEqual(['valid', '200']);
  expect(await metricsOf(api)).toContain(BLOCKED);
  expect(node.output.stdout).toMatch(/"error".*synchronous standby/);
  // What the standby has not confirmed is not obeyed.
  expect(await portal.states()).toEqual(['primary']);
  await Promise.all(Array.from({ length: 30 }, () => api.get('/v1/audit')));
  await sessions.look();
  expect(sessions.most).toBeLessThanOrEqual(9);

  await server.set('synchronous_standby_names', '');
  await expect.poll(() => blockedIn(api)).toBeUndefined();
  expect(await api.outcome('POST', `${portal.path}/keys`)).toBe('201');
  const [{ hash }] = await server.sql(
    `SELECT encode(hash, 'hex') AS hash FROM audit WHERE details->>'version' = '2'`,
  );
  expect(node.output.stdout).toMatch(new RegExp(`${hash}.*may have been made`));
});

test('a lock on a table that a node reads is named as a lock', async () => {
  const { api, database } = await nodeForTest();
  const holder = new pg.Client({ connectionString: database });
  await holder.connect();
  await holder.query('BEGIN; LOCK TABLE nodes');
  try {
    await expect.poll(async () => (await api.get('/readyz')).changesBlockedBy).toBe('locked');
  } finally {
    await holder.end();
  }
});

test('queries that Postgres will not give up keep their places among the 9 sessions', async () => {
  const server = await (await postgresServer()).start();
  const { api } = await serve(outside(server.url));
  // Each read of the failures sleeps, and the node may not end its sessions.
  await server.sql(`ALTER TABLE failures RENAME TO hidden;
    CREATE VIEW failures AS SELECT * FROM hidden WHERE (SELECT pg_sleep(60)) IS NULL;
    INSERT INTO hidden VALUES (0, '', 'verify', 'malformed', now(), 1, now(), now());
    ALTER FUNCTION pg_terminate_backend RENAME TO withheld`);
  const sessions = sessionWatch(server);
  for (let wave = 0; wave < 2; wave++) {
    const answers = await Promise.all(Array.from({ length: 10 }, () => api.outcome('GET', '/v1/traffic')));
    expect(new Set(answers)).toEqual(new Set(['503 unavailable']));
    await sessions.look();
  }
  expect(sessions.most).toBeLessThanOrEqual(9);
  expect(await metricsOf(api)).toContain(BLOCKED);

  await server.sql('ALTER FUNCTION pg_catalog.withheld RENAME TO pg_terminate_backend');
  await expect.poll(() => api.outcome('GET', '/v1/audit')).toBe('200');
  await expect
    .poll(() => server.sql(`SELECT FROM pg_stat_activity WHERE wait_event = 'PgSleep'`))
    .toEqual([]);
});

test("another session's lock is named as the cause", async () => {
  const database = await createDatabase();
  const { api } = await serve(outside(database));
  const { path } = await addPortal(api);
  const blocker = new pg.Client({ connectionString: database });
  await blocker.connect();
  onTestFinished(() => blocker.end());
  await blocker.query('BEGIN; LOCK keys IN SHARE MODE');
  expect((await api.call('POST', `${path}/keys`)).body.detail).toMatch('lock');
  expect((await blockedIn(api)).detail).toMatch('lock');
  await blocker.query('ROLLBACK');
  await api.post(`${path}/keys`);
  expect(await blockedIn(api)).toBeUndefined();
});

test('a full disk is named in the answer, the log and the concerns, until a change is written', async () => {
  const database = await createDatabase();
  const node = await serve(outside(database));
  const { api } = node;
  const { path } = await addPortal(api);
  await query(
    database,
    `CREATE FUNCTION no_space() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN RAISE disk_full; END $$;
     CREATE TRIGGER no_space BEFORE INSERT OR UPDATE ON keys EXECUTE FUNCTION no_space()`,
  );
  expect((await api.call('POST', `${path}/keys`)).body).toMatchObject({
    status: 503,
    detail: expect.stringMatching('disk is full'),
  });
  expect((await api.call('POST', '/v1/root-key/rotate')).body.detail).toMatch(
    /disk is full.*keep both root keys/,
  );
  expect(node.output.stdout).toMatch(/"error".*disk is full/);
  expect((await blockedIn(api)).detail).toMatch('disk is full');
  await query(database, 'DROP TRIGGER no_space ON keys');
  await api.post('/v1/root-key/rotate');
  expect(await blockedIn(api)).toBeUndefined();
});

test('a read-only database is named, and /metrics outlasts the staleness bound', async () => {
  const server = await (await postgresServer()).start();
  const node = await serve(outside(server.url, { KEYLOFT_MAX_STALENESS_SECONDS: '7' }));
  const { api } = node;
  const { path } = await addPortal(api);
  await server.set('default_transaction_read_only', 'on');
  await expect.poll(async () => (await blockedIn(api))?.detail).toMatch('read-only');
  expect((await api.call('POST', `${path}/keys`)).body.detail).toMatch('read-only');
  expect(await cliFor(node).run('status --check')).toMatchObject({ status: 1 });
  expect(await refusal(outside(server.url))).toMatch(/read-only.*default_transaction_read_only/);

  await expect.poll(() => api.outcome('GET', '/readyz')).toBe('503 unavailable');
  expect((await api.call('GET', path)).body.detail).toMatch('read-only');
  const metrics = await metricsOf(api);
  for (const line of [BLOCKED, 'keyloft_changes_blocked{cause="read_only"} 1', 'keyloft_serving 0'])
    expect(metrics).toContain(line);
  expect(await api.as('wrong').outcome('GET', '/metrics')).toBe('503 unavailable');

  await server.set('default_transaction_read_only', 'off');
  await expect.poll(() => api.outcome('POST', `${path}/keys`)).toBe('201');
});
