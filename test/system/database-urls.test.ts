import { execFileSync } from 'node:child_process';
import { appendFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Connections } from '../../src/platform/database/connections.js';
import { postgresUser } from '../../src/platform/database/embedded/postgres-user.js';
import { SetupError } from '../../src/platform/errors/setup-error.js';
import { postgresServer } from '../support/postgres-server.js';
import { freePort, outside, serve } from '../support/processes.js';

async function expectServes(url, env = {}) {
  const { status, stderr } = await (await serve(outside(url, env))).stop();
  expect([status, stderr]).toEqual([0, '']);
}

/** The message with which a start would end, if any. */
async function lineFor(url) {
  try {
    await (await new Connections(url).open([])).destroy();
    return undefined;
  } catch (error) {
    expect(error).toBeInstanceOf(SetupError);
    return error.message;
  }
}

const expectConnects = async (url) => expect(await lineFor(url)).toBeUndefined();

async function expectLine(url, advice) {
  const line = await lineFor(url);
  expect(line).toMatch(advice);
  expect(line).not.toMatch(/hunter|SASL|Invalid URL|\n/);
}

test('a password or a list of hosts works, or one line says what to write', async () => {
  const server = await postgresServer();
  writeFileSync(
    join(server.data, 'pg_hba.conf'),
    'host all keyloft all trust\nhost all all all scram-sha-256\n',
  );
  await server.start();
  await server.sql(`CREATE ROLE app LOGIN PASSWORD 'hunter/2'; CREATE ROLE stranger LOGIN PASSWORD 'hunter'`);
  await server.sql('CREATE DATABASE app OWNER app');
  const at = `127.0.0.1:${server.port}`;
  const closed = await freePort();
  await expectLine(`postgres://app:hunter/2@${at}/app`, '%2F');
  await expectLine(`postgres://app:${server.port}/hunter@${at}/app?host=127.0.0.1`, '%2F');
  await expectLine(`postgres://app@${at}/app`, /asks for a password.*user:password@/);
  await expectLine(`postgres://app:hunter@${at}/app`, 'password authentication failed');
  await expectLine(`postgres://app:hunter%2F2@${at}/app?sslmode=require`, 'sslmode=disable');
  await expectConnects(`postgres://app:hunter%2F2@127.0.0.1:${closed},${at}/app`);
  await expectServes(`postgres://app@/app?host=127.0.0.1,127.0.0.1&port=${closed},${server.port}`, {
    PGPASSWORD: 'hunter/2',
  });
  await expectLine(`postgres://stranger:hunter@${at}/app?schema=mine`, /"public".*may not read/);
});

test('TLS under a private CA works, or one line says what to write', async () => {
  const server = await postgresServer();
  const request =
    'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=db -addext subjectAltName=DNS:localhost -keyout server.key -out server.crt';
  execFileSync('openssl', request.split(' '), { ...postgresUser(), cwd: server.data, stdio: 'ignore' });
  appendFileSync(join(server.data, 'postgresql.conf'), 'ssl = on\n');
  writeFileSync(join(server.data, 'pg_hba.conf'), 'host all keyloft all trust\nhostssl all all all trust\n');
  await server.start();
  await server.sql('CREATE ROLE app LOGIN SUPERUSER');
  const ca = join(server.data, 'server.crt');
  const url = (query, host = 'localhost') => `postgres://app@${host}:${server.port}/postgres?${query}`;
  await expectLine(url(''), 'sslmode=verify-full');
  await expectLine(url('sslmode=require'), /sslrootcert=.*sslmode=no-verify/);
  await expectLine(url('sslrootcert=system'), 'sslrootcert=');
  await expectLine(url('sslrootcert=/nonexistent'), /sslrootcert.*cannot be read/);
  await expectLine(
    url(`sslmode=require&sslrootcert=${ca}`, '127.0.0.1'),
    'uselibpqcompat=true&sslmode=verify-ca',
  );
  await expectConnects(url(`uselibpqcompat=true&sslmode=verify-ca&sslrootcert=${ca}`, '127.0.0.1'));
  await expectServes(url(`sslmode=require&sslrootcert=${ca}`));
  await expectConnects(url('sslmode=no-verify'));
  await expectServes(url('sslrootcert=system'), { SSL_CERT_FILE: ca });
});
