import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readSettings } from '../../../src/platform/config/settings.js';
import { ADMIN_KEY, ROOT_KEY } from '../../support/api.js';
import { cliFor } from '../../support/cli.js';
import { createDatabase } from '../../support/database.js';
import { nodeForTest } from '../../support/node.js';
import { addPortal, codesOf, tokenOf } from '../../support/owners.js';
import { keyloft, outside, refusal, scratchFolder, serve } from '../../support/processes.js';

const NEW_KEY = Buffer.alloc(32, 'new').toString('base64');

const from = (command, env = {}) => ({ KEYLOFT_ROOT_KEY: '', KEYLOFT_ROOT_KEY_COMMAND: command, ...env });

/** A process that nobody has reaped yet has ended all the same. */
const isRunning = (pid) => /^\s*[^Z\s]/.test(spawnSync('ps', ['-o', 'stat=', '-p', pid]).stdout.toString());

test('serve, admin-key and restore each run the command once, and keep the key off the disk and out of the log', async () => {
  const folder = scratchFolder();
  const [dataDir, runs, backup] = ['data', 'runs', 'backup'].map((name) => join(folder, name));
  const command = `printf x >> ${runs}; echo ${ROOT_KEY} >&2; echo ${ROOT_KEY}`;
  const env = from(command, { KEYLOFT_DATA_DIR: dataDir, KEYLOFT_ADMIN_KEY: ADMIN_KEY });
  const node = await serve(env);
  const portal = await addPortal(node.api);
  const signed = await tokenOf(portal, { user: 'u' });
  expect(codesOf(await node.api.post('/v1/root-key/rotate'))).toEqual(['root_key_unchanged']);
  await cliFor(node).output(`backup ${backup}`);
  expect((await keyloft(['admin-key'], env).ended).status).toBe(0);
  const database = await createDatabase();
  expect((await keyloft(['restore', backup], outside(database, from(command))).ended).status).toBe(0);

  expect(readFileSync(runs, 'utf8')).toBe('xxx');
  expect(readdirSync(dataDir)).not.toContain('root.key');
  expect(JSON.stringify(await node.stop())).not.toContain(ROOT_KEY);
  const { api } = await nodeForTest({ database, clock: Date });
  expect((await api.post(`${portal.path}/verify`, signed)).valid).toBe(true);
});

test('a command that prints "new,old" rotates the root key, and a wrong key names the command', async () => {
  const first = await nodeForTest();
  await first.stop();
  const { database } = first;
  const second = await nodeForTest({ database, env: from(`echo ${NEW_KEY},${ROOT_KEY}`) });
  expect(codesOf(await second.api.post('/v1/root-key/rotate'))).toEqual([]);
  await second.stop();
  await expect(nodeForTest({ database, env: from(`echo ${ROOT_KEY}`) })).rejects.toThrow(
    /Wrong root key.*KEYLOFT_ROOT_KEY_COMMAND/,
  );
});

test.each([
  ['fails after printing a key', `echo ${ROOT_KEY}; echo hunter2 >&2; exit 3`, 'status 3'],
  ['is not installed', 'no-such-program --pin hunter2', 'not found'],
  ['kept its quotes', '"echo hunter2"', 'quotes'],
  ['is killed', 'kill -9 $$', 'SIGKILL'],
  ['prints nothing', 'false | cat', 'printed nothing'],
  ['waits for input', 'cat', 'printed nothing'],
  ['is empty', '', 'is empty'],
  ['prints something else', 'echo hunter2', '32 bytes in base64'],
  ['loses one of two keys', `echo "$(false),${ROOT_KEY}"`, '32 bytes in base64'],
  ['prints raw bytes', 'head -c 32 /dev/zero', 'not text'],
  ['prints without end', 'yes hunter2', 'more than'],
])('a command that %s stops the start with one line, and nothing is made', async (_name, command, words) => {
  const folder = scratchFolder();
  const line = await refusal(from(command, { KEYLOFT_DATA_DIR: join(folder, 'data') }));
  expect(line).toMatch(new RegExp(`KEYLOFT_ROOT_KEY_COMMAND.*${words}`));
  expect([line.includes('hunter2'), line.includes(ROOT_KEY), readdirSync(folder)]).toEqual([
    false,
    false,
    [],
  ]);
});

test.each([
  ['its time is up', '1', undefined, 'did not finish within 1 s'],
  ['Keyloft is stopped', '600', 'SIGTERM', 'interrupted'],
])('a command that hangs is ended with its children when %s', async (_name, seconds, signal, words) => {
  const folder = scratchFolder();
  const pidFile = join(folder, 'pid');
  const node = keyloft(
    ['serve'],
    from(`trap '' TERM; sleep 100 & echo $! > ${pidFile}; wait`, {
      KEYLOFT_PORT: '0',
      KEYLOFT_DATA_DIR: join(folder, 'data'),
      KEYLOFT_ROOT_KEY_COMMAND_TIMEOUT_SECONDS: seconds,
    }),
  );
  await expect.poll(() => existsSync(pidFile) && readFileSync(pidFile, 'utf8')).toMatch(/\d\n/);
  const { status, stderr } = await (signal ? node.stop(signal) : node.ended);
  expect([status === 0, stderr]).toEqual([false, expect.stringContaining(words)]);
  await expect.poll(() => isRunning(readFileSync(pidFile, 'utf8').trim())).toBe(false);
  expect(readdirSync(folder)).toEqual(['pid']);
});

test('the root key has one source', async () => {
  for (const other of ['KEYLOFT_ROOT_KEY', 'KEYLOFT_ROOT_KEY_FILE'])
    await expect(readSettings(from('true', { [other]: 'x' }))).rejects.toThrow(`${other} or`);
  expect((await readSettings(from('', { KEYLOFT_ROOT_KEY: ROOT_KEY }))).rootKey).toBe(ROOT_KEY);
});

test('a command that a byte-order mark hides does not lead to a generated key', async () => {
  await expect(
    readSettings({ '\ufeffKEYLOFT_ROOT_KEY_COMMAND': 'true', KEYLOFT_DATA_DIR: scratchFolder() }),
  ).rejects.toThrow('byte-order mark');
});

test('a root.key that the command has replaced is pointed out', async () => {
  const dataDir = scratchFolder();
  writeFileSync(join(dataDir, 'root.key'), ROOT_KEY);
  const { warnings } = await readSettings(from(`echo ${ROOT_KEY}`, { KEYLOFT_DATA_DIR: dataDir }));
  expect(warnings).toEqual([expect.stringContaining('root.key')]);
});
