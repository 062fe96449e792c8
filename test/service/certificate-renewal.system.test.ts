import { execFileSync } from 'node:child_process';
import { X509Certificate } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, mkdirSync, readFileSync, renameSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { connect } from 'node:tls';
import { expect, onTestFinished, test } from 'vitest';
import { Log } from '../../src/platform/config/log.js';
import { readSettings } from '../../src/platform/config/settings.js';
import { CertificateRenewal } from '../../src/service/certificate-renewal.js';
import { startService } from '../../src/service/start.js';
import { createDatabase, query } from '../support/database.js';
import { nodeForTest } from '../support/node.js';
import { concernsOf } from '../support/owners.js';
import { launch, MAIN, outside, ready, scratchFolder, serve } from '../support/processes.js';

const PATIENT = { timeout: 30_000 };

function certificate(name, { days = 90, type = 'ec -pkeyopt ec_paramgen_curve:P-256' } = {}) {
  const folder = scratchFolder();
  const request = `req -x509 -newkey ${type} -nodes -days ${days} -subj /CN=${name} -keyout key -out cert`;
  execFileSync('openssl', request.split(' '), { cwd: folder, stdio: 'ignore' });
  const [cert, key] = ['cert', 'key'].map((file) => readFileSync(join(folder, file), 'utf8'));
  return { cert, key };
}

/** Files behind a symlink that is swapped, as Kubernetes mounts a secret. */
function mounted(first) {
  const folder = scratchFolder();
  let version = 0;
  const swap = (files) => {
    const target = join(folder, `${++version}`);
    mkdirSync(target);
    for (const [name, text] of Object.entries(files)) writeFileSync(join(target, name), text);
    symlinkSync(target, join(folder, 'next'));
    renameSync(join(folder, 'next'), join(folder, 'data'));
  };
  swap(first);
  const [cert, key] = ['cert', 'key'].map((name) => join(folder, 'data', name));
  return { swap, env: { KEYLOFT_TLS_CERT_FILE: cert, KEYLOFT_TLS_KEY_FILE: key } };
}

async function servedName(url, servername?) {
  const socket = connect({
    host: '127.0.0.1',
    port: new URL(url).port,
    servername,
    rejectUnauthorized: false,
  });
  await once(socket, 'secureConnect');
  const { CN } = socket.getPeerCertificate().subject;
  socket.destroy();
  return CN;
}

async function httpsNode(first) {
  const { swap, env } = mounted(first);
  const database = await createDatabase();
  const logs = [];
  const log = new Log('info', { write: (line) => logs.push(JSON.parse(line)) });
  const node = await startService(await readSettings(outside(database, { KEYLOFT_PORT: '0', ...env })), log);
  onTestFinished(() => node.stop());
  return { ...node, database, logs, swap, reload: () => node.app.get(CertificateRenewal).reload() };
}

test('a renewed certificate is served unasked, and other nodes learn of its dates', async () => {
  const { url, swap, database } = await httpsNode(certificate('old'));
  expect(await servedName(url)).toBe('old');
  const renewed = certificate('new', { days: 200, type: 'rsa:2048' });
  swap(renewed);
  await expect.poll(() => servedName(url), PATIENT).toBe('new');
  expect(await servedName(url, 'keyloft.example')).toBe('new');
  const { validFrom, validTo } = new X509Certificate(renewed.cert);
  await expect
    .poll(() => query(database, 'SELECT certificate_from, certificate_until FROM nodes'), PATIENT)
    .toEqual([{ certificate_from: new Date(validFrom), certificate_until: new Date(validTo) }]);
});

test('a half-written or mismatched pair keeps the old certificate, and the log says why', async () => {
  const [old, next] = [certificate('old'), certificate('new')];
  const { url, swap, logs, reload } = await httpsNode(old);
  const broken = {
    'the old key': { ...next, key: old.key },
    'a key of another type': { ...next, key: certificate('other', { type: 'rsa:2048' }).key },
    'no key': { cert: next.cert },
    'an empty certificate': { ...next, cert: '' },
    'half a key': { ...next, key: next.key.slice(0, 100) },
    'half a chain': { ...next, cert: next.cert + old.cert.slice(0, 200) },
    'a chain cut in its BEGIN line': { ...next, cert: next.cert + old.cert.slice(0, 8) },
  };
  for (const [what, files] of Object.entries(broken)) {
    swap(files);
    await reload();
    expect([await servedName(url), logs.splice(0).at(-1)], what).toMatchObject([
      'old',
      { level: 'warn', fault: expect.stringContaining('KEYLOFT_TLS_') },
    ]);
  }
  swap({ ...next, cert: next.cert + old.cert });
  await reload();
  expect(await servedName(url)).toBe('new');
});

test("another node's certificate is a concern near its end, by the measure of its lifetime", async () => {
  const { api, sql } = await nodeForTest();
  await sql(
    `INSERT INTO nodes VALUES (gen_random_uuid(), 'a', 'https://a', '0.3.0', '{}', now(), now(), now() + interval '1 hour', 0)`,
  );
  const concernsAt = async (lifetime, left) => {
    await sql(
      `UPDATE nodes SET certificate_until = now() + $2::interval, certificate_from = now() + $2::interval - $1::interval WHERE hostname = 'a'`,
      [lifetime, left],
    );
    return (await concernsOf(api)).filter(({ code }) => code === 'certificate_expiring');
  };
  for (const [lifetime, left, ...severities] of [
    ['365 days', '15 days'],
    ['365 days', '13 days', 'soon'],
    ['365 days', '47 hours', 'urgent'],
    ['6 days', '2 days'],
    ['24 hours', '5 hours'],
    ['24 hours', '3 hours', 'soon'],
    ['24 hours', '50 minutes', 'urgent'],
  ])
    expect(
      (await concernsAt(lifetime, left)).map(({ severity }) => severity),
      `${left} of ${lifetime}`,
    ).toEqual(severities);
  expect(await concernsAt('90 days', '-3 hours')).toMatchObject([
    { severity: 'urgent', detail: expect.stringContaining('a (https://a) expired 3 hours ago') },
  ]);
  await sql(`UPDATE nodes SET stale_at = now() WHERE hostname = 'a'`);
  expect(await concernsAt('90 days', '-3 hours')).toEqual([]);
});

test('SIGHUP reloads the certificate, and ends neither the node nor its embedded Postgres', async () => {
  const { swap, env } = mounted(certificate('old'));
  const node = await serve({ KEYLOFT_DATA_DIR: join(scratchFolder(), 'data'), ...env });
  node.child.kill('SIGHUP');
  await expect.poll(() => node.output.stdout, PATIENT).toContain('The TLS certificate is unchanged.');
  swap(certificate('new'));
  node.child.kill('SIGHUP');
  await expect.poll(() => servedName(node.url), PATIENT).toBe('new');
  const { status, stdout } = await node.stop();
  expect([status, stdout.includes('"level":"warn"')]).toEqual([0, false]);
});

test('a node whose terminal closes stops in order', async () => {
  const database = await createDatabase();
  const status = join(scratchFolder(), 'status');
  // Like a login shell, this one passes the hang-up on. It then notes how the node ended.
  const session = `"${process.execPath}" "${MAIN}" serve & trap 'kill -HUP $!' HUP; wait; wait $!; echo $? > ${status}`;
  const terminal = launch('script', ['-qfc', session, '/dev/null'], {
    env: outside(database, { KEYLOFT_PORT: '0', KEYLOFT_LOG_FORMAT: 'json', SHELL: '/bin/sh' }),
    input: null,
  });
  await ready(terminal);
  await terminal.stop('SIGKILL');
  await expect.poll(() => existsSync(status) && readFileSync(status, 'utf8'), PATIENT).toBeTruthy();
  // No signal ended it. The status is 3 because its last line could not be logged.
  expect(readFileSync(status, 'utf8')).toBe('3\n');
  expect(await query(database, 'SELECT FROM nodes')).toEqual([]);
});
