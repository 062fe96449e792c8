import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { query } from '../support/database.js';
import { expectUsualAnswers, setOddDefaults } from '../support/odd-settings.js';
import { addPortal, concernsOf, tokenOf } from '../support/owners.js';
import { launchServer, postgresServer, serverFolder, sessionWatch } from '../support/postgres-server.js';
import { freePort, outside, serve } from '../support/processes.js';

async function pooled(mode) {
  const server = await (await postgresServer()).start();
  await server.sql('CREATE DATABASE pooled');
  const [folder, port] = [serverFolder(), await freePort()];
  writeFileSync(join(folder, 'users'), '"keyloft" ""\n');
  writeFileSync(
    join(folder, 'pgbouncer.ini'),
    `[databases]
* = host=127.0.0.1 port=${server.port}
[pgbouncer]
listen_addr = 127.0.0.1
listen_port = ${port}
unix_socket_dir =
auth_type = trust
auth_file = ${folder}/users
pool_mode = ${mode}
server_round_robin = 1
server_login_retry = 1
`,
  );
  const through = (database) => `postgres://keyloft@127.0.0.1:${port}/${database}`;
  const bouncer = await launchServer(
    '/usr/sbin/pgbouncer',
    [join(folder, 'pgbouncer.ini')],
    through('postgres'),
  );
  return {
    server,
    url: through('pooled'),
    direct: server.url.replace(/postgres$/, 'pooled'),
    logins: () => bouncer.output.stderr.split('login attempt').length,
  };
}

test.each(['session', 'transaction'])(
  'in %s mode, odd settings change no answer, a schema is honoured, and a change holds on every node',
  async (mode) => {
    const { url, direct } = await pooled(mode);
    await setOddDefaults(direct);
    const env = outside(`${url}?schema=own`);
    const [one, other] = await Promise.all([serve(env), serve(env)]);
    await expectUsualAnswers(one.api);
    const portal = await addPortal(one.api);
    const token = await tokenOf(portal, { user: 'u' });
    const { headers } = await one.api.call('POST', `${portal.path}/rotate`, { disableOthers: true });
    expect(headers.get('keyloft-unconfirmed-nodes')).toBe('0');
    expect((await other.api.post(`${portal.path}/verify`, token)).code).toBe('key_disabled');
    expect(one.output.stdout + other.output.stdout).not.toMatch(/"level":"(warn|error)"/);
    expect(await query(`${direct}?statement_timeout=9000`, 'SELECT FROM own.keysets')).toHaveLength(1);
    // Nothing stays behind for the pooler's other clients.
    expect(await query(url, 'SHOW search_path')).toEqual([{ search_path: '"$user", public' }]);
  },
);

test('while Postgres is down behind the pooler, a node backs off, and then recovers', async () => {
  const { server, url, logins } = await pooled('transaction');
  const { api } = await serve(outside(url));
  const { path } = await addPortal(api);
  await server.stop();
  const before = logins();
  await sleep(6000);
  // A slower machine only makes fewer.
  expect(logins() - before).toBeLessThan(15);
  await server.start();
  await expect.poll(() => api.outcome('POST', `${path}/keys`)).toBe('201');
});

test('behind the pooler, sessions that wait for a synchronous standby do not pile up', async () => {
  const { server, url } = await pooled('transaction');
  const { api } = await serve(outside(url));
  const { path } = await addPortal(api);
  await server.set('synchronous_standby_names', 'away');
  const sessions = sessionWatch(server);
  await expect.poll(() => api.outcome('POST', `${path}/keys`)).toBe('503 unavailable');
  expect(await concernsOf(api)).toMatchObject([{ code: 'changes_blocked' }]);
  await sessions.look();
  expect(sessions.most).toBeLessThanOrEqual(9);
  await server.set('synchronous_standby_names', '');
  await expect.poll(() => api.outcome('POST', `${path}/keys`)).toBe('201');
});
