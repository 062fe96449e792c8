import { execFileSync, spawnSync } from 'node:child_process';
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { get } from 'node:https';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { ADMIN_KEY, apiAt, ROOT_KEY } from '../support/api.js';
import { createDatabase, dump } from '../support/database.js';
import { addPortal } from '../support/owners.js';
import { keyloft, outside, ready, refusal, scratchFolder, serve } from '../support/processes.js';

const OTHER_ROOT_KEY = Buffer.alloc(32, 'another').toString('base64');
const asRoot = process.getuid() === 0;

/** Registers a portal, and returns a check that a later node still verifies its token. */
async function remember(api) {
  const { path, sign } = await addPortal(api);
  const { token } = await sign({ user: 'u' });
  return async (later) => (await later.post(`${path}/verify`, { token, user: 'u' })).valid;
}

describe('on the embedded database', () => {
  test('data survives a restart and kill -9, in a folder with a long and awkward name', async () => {
    const dataDir = join(
      scratchFolder(),
      `a folder, with "quotes" and ü ${'x'.repeat(90)}`.replaceAll('"', "'"),
    );
    const env = { KEYLOFT_DATA_DIR: dataDir };
    const first = await serve(env);
    const survivedStop = await remember(first.api);
    const { status, stdout } = await first.stop();
    expect(status).toBe(0);
    expect(JSON.parse(stdout.split('\n')[0])).toMatchObject({
      url: first.url,
      docs: `${first.url}/docs`,
      adminKey: `in ${dataDir}/admin.key`,
    });
    for (const file of ['root.key', 'admin.key'])
      expect(statSync(join(dataDir, file)).mode & 0o777).toBe(0o600);

    const second = await serve(env);
    const survivedKill = await remember(second.api);
    await second.stop('SIGKILL');
    const third = await serve(env);
    expect([await survivedStop(third.api), await survivedKill(third.api)]).toEqual([true, true]);

    await third.stop('SIGKILL');
    await expect.poll(() => existsSync(join(dataDir, 'postgres/data/postmaster.pid'))).toBe(false);
  });

  test('a first start that is killed at each of its steps leaves a folder that starts', async () => {
    const dataDir = scratchFolder();
    for (const step of [
      /^root\.key/,
      /^postgres-bin/,
      /^postgres\/partial-.*\/base/,
      /^postgres\/data$/,
      /^postgres\/\.s\.PGSQL/,
      /^admin\.key/,
    ]) {
      const node = keyloft(['serve'], { KEYLOFT_DATA_DIR: dataDir, KEYLOFT_PORT: '0' });
      const entries = (folder) =>
        existsSync(join(dataDir, folder))
          ? readdirSync(join(dataDir, folder)).map((name) => join(folder, name))
          : [];
      const present = () => [
        ...entries('.'),
        ...entries('postgres'),
        ...entries('postgres')
          .filter((name) => name.includes('partial'))
          .flatMap(entries),
      ];
      while (
        !present().some((name) => step.test(name)) &&
        node.child.exitCode === null &&
        !node.output.stdout
      )
        await sleep(2);
      expect((await node.stop('SIGKILL')).stderr).toBe('');
    }
    const { api } = await serve({ KEYLOFT_DATA_DIR: dataDir });
    expect(await (await remember(api))(api)).toBe(true);
  });

  test('a second start, a busy port, a wrong root key and a lost key file each get one line and harm nothing', async () => {
    const dataDir = scratchFolder();
    const env = { KEYLOFT_DATA_DIR: dataDir };
    const first = await serve(env);
    const survived = await remember(first.api);
    expect(await refusal(env)).toMatch(`Another Keyloft is already running on the data folder ${dataDir}`);
    const { port } = new URL(first.url);
    expect(await refusal({ KEYLOFT_DATA_DIR: scratchFolder(), KEYLOFT_PORT: port })).toMatch(
      `Port ${port} on 127.0.0.1 is already in use`,
    );
    await addPortal(first.api);
    await first.stop();

    expect(await refusal({ ...env, KEYLOFT_ROOT_KEY: OTHER_ROOT_KEY })).toMatch(
      /needs the one with fingerprint \w{16}, and KEYLOFT_ROOT_KEY holds \w{16}/,
    );
    const rootKey = join(dataDir, 'root.key');
    renameSync(rootKey, `${rootKey}.away`);
    expect(await refusal(env)).toMatch(`${rootKey} is missing`);
    expect(existsSync(rootKey)).toBe(false);
    renameSync(`${rootKey}.away`, rootKey);

    const adminKey = readFileSync(join(dataDir, 'admin.key'), 'utf8').trim();
    rmSync(join(dataDir, 'admin.key'));
    const second = await serve(env);
    expect(second.output.stdout).toContain('keyloft admin-key');
    expect(await survived(second.api.as(adminKey))).toBe(true);
  });

  test('of starts that race for one folder, exactly one serves', async () => {
    const env = { KEYLOFT_DATA_DIR: scratchFolder(), KEYLOFT_PORT: '0' };
    const outcomes = await Promise.allSettled([1, 2, 3].map(() => ready(keyloft(['serve'], env))));
    expect(
      outcomes.map(({ reason }) => (reason ? /already running/.test(reason.message) : 'serves')).sort(),
    ).toEqual(['serves', true, true]);
  });

  test.runIf(asRoot)("under root, Postgres's user can neither read nor replace the key files", async () => {
    const dataDir = scratchFolder();
    await serve({ KEYLOFT_DATA_DIR: dataDir });
    const { uid, gid } = statSync(join(dataDir, 'postgres'));
    const succeeds = (script) => spawnSync('sh', ['-c', script], { uid, gid, cwd: dataDir }).status === 0;
    expect(
      ['ls postgres', 'cat root.key', 'cat admin.key', 'mv root.key x', 'touch postgres-bin*/bin/x'].map(
        succeeds,
      ),
    ).toEqual([true, false, false, false, false]);

    const hidden = join(scratchFolder(), 'private');
    mkdirSync(hidden, { mode: 0o700 });
    expect(await refusal({ KEYLOFT_DATA_DIR: join(hidden, 'data') })).toMatch(
      /cannot reach .*KEYLOFT_DATA_DIR/,
    );
  });
});

describe('on an outside database', () => {
  test('a wrong root key writes nothing', async () => {
    const database = await createDatabase();
    await (await serve(outside(database))).stop();
    const before = await dump(database);
    expect(
      await refusal(
        outside(database, { KEYLOFT_ROOT_KEY: OTHER_ROOT_KEY, KEYLOFT_ADMIN_KEY: 'x'.repeat(32) }),
      ),
    ).toMatch('Wrong root key');
    expect(await dump(database)).toBe(before);
  });

  test('secrets come from files as Windows saves them, and HTTPS is served', async () => {
    const folder = scratchFolder();
    const file = (name) => join(folder, name);
    writeFileSync(file('root'), `\ufeff${ROOT_KEY}\r\n`);
    writeFileSync(file('admin'), `\ufeff${ADMIN_KEY}\r\n`, 'utf16le');
    const request =
      '-x509 -newkey rsa:2048 -nodes -days 1 -subj /CN=test -addext subjectAltName=IP:127.0.0.1'.split(' ');
    execFileSync('openssl', ['req', ...request, '-keyout', file('key'), '-out', file('cert')], {
      stdio: 'ignore',
    });
    const { url } = await serve({
      KEYLOFT_DATABASE_URL: await createDatabase(),
      KEYLOFT_ROOT_KEY_FILE: file('root'),
      KEYLOFT_ADMIN_KEY_FILE: file('admin'),
      KEYLOFT_TLS_CERT_FILE: file('cert'),
      KEYLOFT_TLS_KEY_FILE: file('key'),
    });
    const options = { ca: readFileSync(file('cert')), headers: { authorization: `Bearer ${ADMIN_KEY}` } };
    const response = await new Promise((resolve, reject) =>
      get(`${url}/v1/whoami`, options, resolve).on('error', reject),
    );
    expect(response.resume().statusCode).toBe(200);
    await expect(apiAt(url.replace('https', 'http')).get('/healthz')).rejects.toThrow();
  });

  test('a new KEYLOFT_ADMIN_KEY replaces the old', async () => {
    const database = await createDatabase();
    await (await serve(outside(database))).stop();
    const { api } = await serve(outside(database, { KEYLOFT_ADMIN_KEY: 'n'.repeat(32) }));
    expect([
      await api.outcome('GET', '/v1/whoami'),
      await api.as('n'.repeat(32)).outcome('GET', '/v1/whoami'),
    ]).toEqual(['401 unauthorized', '200']);
  });
});

test.each([
  ['KEYLOFT_PORT', '70000'],
  ['KEYLOFT_ADMIN_KEY', 'hunter2'],
  ['KEYLOFT_ROOT_KEY', 'hunter2'],
  ['KEYLOFT_ROOT_KEY', ''],
  ['KEYLOFT_ROOT_KEY_FILE', 'hunter2', { KEYLOFT_ROOT_KEY: '' }],
  ['KEYLOFT_ROOT_KEY_FILE', '/both/are/set'],
  ['KEYLOFT_DATABASE_URL', 'mysql://root:hunter2@127.0.0.1/db'],
  ['KEYLOFT_DATABASE_URL', 'postgres://root:hunter2@localhost/db?host=/nonexistent'],
  ['KEYLOFT_MAX_STALENESS_SECONDS', 'soon'],
  ['KEYLOFT_TLS_CERT_FILE', 'hunter2'],
])('%s=%s stops the start with a line that names it, and no secret', async (name, value, others = {}) => {
  const line = await refusal(outside(await createDatabase(), { [name]: value, ...others }));
  expect(line).toContain(name);
  expect(line).not.toContain('hunter2');
});
