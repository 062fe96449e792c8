import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import { expect, onTestFinished, test } from 'vitest';
import { Log } from '../../../src/platform/config/log.js';
import { prepareDataFolder } from '../../../src/platform/database/embedded/data-folder.js';
import { EmbeddedPostgres } from '../../../src/platform/database/embedded/embedded-postgres.js';
import { postgresUser } from '../../../src/platform/database/embedded/postgres-user.js';
import { ROOT_KEY } from '../../support/api.js';
import { databaseProxy } from '../../support/database-proxy.js';
import { createDatabase, query } from '../../support/database.js';
import { addComponent, addPortal, SITE } from '../../support/owners.js';
import { outside, postgresPid, scratchFolder, serve } from '../../support/processes.js';

const bound = (seconds) => ({ KEYLOFT_MAX_STALENESS_SECONDS: String(seconds) });

async function signedPortal(api) {
  const { path, sign } = await addPortal(api);
  const { token } = await sign({ user: 'u' });
  const fateAt = async (node) =>
    (await node.api.call('POST', `${path}/verify`, { token, user: 'u' })).body.code ?? 'valid';
  return { path, fateAt };
}

test('a killed LISTEN connection costs no request and no confirmation', async () => {
  const database = await createDatabase();
  const [one, other] = await Promise.all([
    serve(outside(database)),
    serve(outside(`${database}${database.includes('?') ? '&' : '?'}application_name=other`)),
  ]);
  for (let round = 0; round < 5; round++) {
    const { path, fateAt } = await signedPortal(one.api);
    const killed = await query(
      database,
      `SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = current_database() AND application_name = 'other'`,
    );
    expect([killed.length > 0, await fateAt(other)]).toEqual([true, 'valid']);
    const { headers } = await one.api.call('POST', `${path}/rotate`, { disableOthers: true });
    expect([headers.get('keyloft-unconfirmed-nodes'), await fateAt(other)]).toEqual(['0', 'key_disabled']);
  }
});

test('a node frozen past the bound is reported, accepts nothing stale when thawed, and recovers', async () => {
  const database = await createDatabase();
  const [live, frozen] = await Promise.all([serve(outside(database)), serve(outside(database, bound(7)))]);
  const { path, fateAt } = await signedPortal(live.api);
  const stateOfFrozen = async () => (await live.api.get('/v1/nodes')).items.find(({ self }) => !self).state;
  const unconfirmed = async (url, body?) =>
    (await live.api.call('POST', url, body)).headers.get('keyloft-unconfirmed-nodes');
  expect(await fateAt(frozen)).toBe('valid');

  frozen.child.kill('SIGSTOP');
  expect(await unconfirmed(`${path}/rotate`, { disableOthers: true })).toBe('1');
  expect(await stateOfFrozen()).toMatch(/lagging|stale/);
  await expect.poll(stateOfFrozen).toBe('stale');
  expect(await unconfirmed(`${path}/keys`)).toBe('0');

  // These wait in the node's socket, and are the first thing that it sees.
  const waiting = Array.from({ length: 10 }, () => fateAt(frozen).catch(() => 'unavailable'));
  await sleep(100);
  frozen.child.kill('SIGCONT');
  for (const fate of await Promise.all(waiting)) expect(fate).toMatch(/unavailable|key_disabled/);
  await expect.poll(() => fateAt(frozen)).toBe('key_disabled');
  await expect.poll(stateOfFrozen).toBe('current');
});

test('a node that thaws without the new root key serves nothing, and no change waits for it', async () => {
  const database = await createDatabase();
  const frozen = await serve(outside(database, bound(2)));
  const live = await serve(
    outside(database, { KEYLOFT_ROOT_KEY: `${Buffer.alloc(32, 'new').toString('base64')},${ROOT_KEY}` }),
  );
  const { path, fateAt } = await signedPortal(live.api);
  frozen.child.kill('SIGSTOP');
  await expect.poll(() => live.api.outcome('POST', '/v1/root-key/rotate'), { interval: 500 }).toBe('200');
  frozen.child.kill('SIGCONT');
  await expect.poll(() => frozen.output.stdout).toMatch('Wrong root key');
  await expect
    .poll(async () => (await live.api.call('POST', `${path}/keys`)).headers.get('keyloft-unconfirmed-nodes'))
    .toBe('0');
  expect(await fateAt(frozen)).toBe('unavailable');
});

test('a node that freezes in the middle of a change does not hold up the others for good', async () => {
  const database = await createDatabase();
  const [live, frozen] = await Promise.all([serve(outside(database)), serve(outside(database))]);
  const { path, states } = await addPortal(live.api);
  const blocker = new pg.Client({ connectionString: database });
  await blocker.connect();
  onTestFinished(() => blocker.end());
  await blocker.query('BEGIN; LOCK keys IN SHARE MODE');
  const interrupted = frozen.api.outcome('POST', `${path}/keys`);
  await expect
    .poll(() =>
      query(
        database,
        `SELECT FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'`,
      ),
    )
    .toHaveLength(1);
  frozen.child.kill('SIGSTOP');
  await blocker.query('ROLLBACK');
  expect(await live.api.outcome('POST', `${path}/keys`)).toBe('201');
  frozen.child.kill('SIGCONT');
  expect([await interrupted, await states()]).toEqual(['503 unavailable', ['primary', 'staged']]);
});

async function stoppablePostgres() {
  const folder = scratchFolder();
  await prepareDataFolder(folder, postgresUser());
  const start = () => EmbeddedPostgres.start(folder, postgresUser(), new Log('silent'));
  let postgres = await start();
  onTestFinished(() => postgres.stop());
  return {
    url: postgres.url,
    fail: () => postgres.stop(),
    heal: async () => void (postgres = await start()),
  };
}

async function silentPostgres() {
  const { url, blackHole, heal } = await databaseProxy(await createDatabase());
  return { url, fail: blackHole, heal };
}

test.each([
  ['is stopped', stoppablePostgres],
  ['is black-holed', silentPostgres],
])(
  'when Postgres %s, tokens are served until the bound, refused after it, and served again',
  async (_name, arrange) => {
    const postgres = await arrange();
    const node = await serve(outside(postgres.url, bound(12)));
    const { path, fateAt } = await signedPortal(node.api);
    let served = 0;
    const fate = async () => {
      const result = await fateAt(node);
      if (result === 'valid') served++;
      return result;
    };

    // Nobody reads the log any more, and the outage will write to it.
    node.child.stdout.destroy();
    await postgres.fail();
    expect(await node.api.outcome('POST', `${path}/rotate`)).toBe('503 unavailable');
    await expect.poll(async () => (await node.api.get('/readyz')).database).toBe('lost');
    expect((await node.api.call('POST', `${path}/rotate`)).body.detail).toMatch('Nothing was changed');
    expect([await fate(), await node.api.outcome('GET', '/metrics')]).toEqual(['valid', '200']);

    await expect.poll(fate).toBe('unavailable');
    expect([await node.api.outcome('GET', '/readyz'), await node.api.outcome('GET', '/healthz')]).toEqual([
      '503 unavailable',
      '200',
    ]);

    await postgres.heal();
    await expect.poll(fate).toBe('valid');
    expect((await node.api.post(`${path}/rotate`)).version).toBe(2);
    await node.stop();
    expect(await query(postgres.url, 'SELECT sum(verified)::int FROM usage')).toEqual([{ sum: served }]);
  },
);

test('kill -9 of Postgres and of the node, amid changes, loses none that was acknowledged and leaves none half-made', async () => {
  const env = { KEYLOFT_DATA_DIR: scratchFolder() };
  let node = await serve(env);
  const acknowledged = new Map();
  let running = true;
  const writers = [1, 2, 3, 4].map(async () => {
    for (let count = 0; running && count < 2000; count++) {
      try {
        const { name, path, secret } = await addComponent(node.api);
        acknowledged.set(name, [secret]);
        acknowledged.get(name).push((await node.api.post(`${path}/rotate`)).secret);
      } catch (error) {
        expect(error.message).toMatch(/503|ECONNREFUSED|ECONNRESET|EPIPE|socket hang up|aborted/);
        await sleep(50);
      }
    }
  });
  const progress = async () => {
    const before = acknowledged.size;
    await expect.poll(() => acknowledged.size, { interval: 5, timeout: 60_000 }).toBeGreaterThan(before + 12);
  };
  try {
    for (let round = 0; round < 2; round++) {
      await progress();
      // Postgres with all its backends, which the node must start again by itself.
      const url = await EmbeddedPostgres.runningUrl(env.KEYLOFT_DATA_DIR);
      const pids = [
        postgresPid(env.KEYLOFT_DATA_DIR),
        ...(await query(url, 'SELECT pid FROM pg_stat_activity WHERE pid <> pg_backend_pid()')).map(
          ({ pid }) => pid,
        ),
      ];
      for (const pid of round === 0 ? pids : pids.slice(0, 1)) {
        try {
          process.kill(pid, 'SIGKILL');
        } catch {
          // It saw the postmaster go, and ended first.
        }
      }
      await progress();
      node.child.kill('SIGKILL');
      await once(node.child, 'exit');
      node = await serve(env);
    }
    await progress();
  } finally {
    running = false;
    await Promise.all(writers);
  }

  const { api } = node;
  const { items } = await api.get('/v1/components?limit=1000');
  expect(items.map(({ name }) => name)).toEqual(expect.arrayContaining([...acknowledged.keys()]));
  for (const { name } of items) {
    const path = `/v1/components/${name}`;
    const states = (await api.get(`${path}/keys`)).items.map(({ state }) => state).join();
    const actions = (await api.get(`/v1/audit?target=components/${name}`)).items.map(({ action }) => action);
    const steps = ['primary', 'primary,staged', 'retiring,primary'].indexOf(states);
    expect(actions).toEqual(
      ['owner.register', 'key.add', 'instance.provision', 'key.add', 'key.promote'].slice(0, 3 + steps),
    );
    const secrets = acknowledged.get(name) ?? [];
    if (secrets.length === 2) expect(states).toBe('retiring,primary');
    for (const [index, secret] of secrets.entries())
      expect((await api.post(`${path}/keys/${index + 1}/reveal`)).secret).toBe(secret);
    expect(await api.outcome('POST', `${path}/sign`, { siteDomain: SITE })).toBe('200');
  }
  expect((await api.get('/v1/audit/verify')).valid).toBe(true);
}, 240_000);
