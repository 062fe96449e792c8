import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { copyFileSync, existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { Log } from '../../../src/platform/config/log.js';
import { readSettings } from '../../../src/platform/config/settings.js';
import { restoreBackup } from '../../../src/service/offline.js';
import { ADMIN_KEY, ROOT_KEY } from '../../support/api.js';
import { createDatabase, dump, query } from '../../support/database.js';
import { program } from '../../support/holders.js';
import { nodeForTest } from '../../support/node.js';
import { addCaller, addComponent, addPortal, KINDS, SITE } from '../../support/owners.js';
import { keyloft, outside, refusal, scratchFolder, serve } from '../../support/processes.js';

const OTHER_ROOT_KEY = Buffer.alloc(32, 'another').toString('base64');

async function download({ url }) {
  const response = await fetch(`${url}/v1/backup`, { headers: { authorization: `Bearer ${ADMIN_KEY}` } });
  return Buffer.from(await response.arrayBuffer());
}

async function restore(bytes, database, env = {}) {
  const file = join(scratchFolder(), 'backup');
  writeFileSync(file, bytes);
  return restoreBackup(await readSettings(outside(database, env)), new Log('silent'), file);
}

test('a backup of the embedded database restores to an outside one and to a new folder', async () => {
  const [dataDir, newDir] = [scratchFolder(), scratchFolder()];
  const file = join(scratchFolder(), 'keyloft.backup');
  const first = await serve({ KEYLOFT_DATA_DIR: dataDir });
  const { apiKey } = await addCaller(first.api, ['verify']);
  const signed = [];
  for (const { add, fields } of KINDS) {
    const { path, sign } = await add(first.api);
    signed.push({ path, input: { ...fields, token: (await sign(fields)).token } });
  }
  const { head } = await first.api.get('/v1/audit/verify');
  expect(
    (await keyloft(['backup', file], { KEYLOFT_DATA_DIR: dataDir, KEYLOFT_URL: first.url }).ended).status,
  ).toBe(0);
  expect(statSync(file).mode & 0o777).toBe(0o600);
  expect(readFileSync(file, 'latin1')).not.toContain(SITE);

  expect(await refusal({ KEYLOFT_DATA_DIR: newDir }, ['restore', file])).toMatch(
    /needs the root key with fingerprint \w{16}/,
  );
  expect(readdirSync(newDir)).toEqual([]);
  copyFileSync(join(dataDir, 'root.key'), join(newDir, 'root.key'));
  const adminKey = readFileSync(join(dataDir, 'admin.key'), 'utf8').trim();
  for (const env of [
    { KEYLOFT_DATABASE_URL: await createDatabase(), KEYLOFT_ROOT_KEY_FILE: join(dataDir, 'root.key') },
    { KEYLOFT_DATA_DIR: newDir },
  ]) {
    expect(await keyloft(['restore', file], env).ended).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/revocations made since.*undone/i),
    });
    const api = (await serve(env)).api.as(adminKey);
    for (const { path, input } of signed)
      expect((await api.as(apiKey).post(`${path}/verify`, input)).valid).toBe(true);
    await addPortal(api);
    expect((await api.get(`/v1/audit/verify?head=${head}`)).valid).toBe(true);
  }
});

test('every table is in the backup, row for row, but those about running nodes', async () => {
  const first = await nodeForTest();
  for (const { add, fields } of KINDS) await (await add(first.api)).sign(fields);
  const { path } = await addComponent(first.api);
  await first.api.delete(`${path}/instances/${SITE}`);
  await first.api.put(`${path}/rotation-policy`, { stageEverySeconds: 1000 });
  await first.sql(
    `INSERT INTO instances SELECT 1, n || '.example', lpad(n::text, 44, '0'), '{"ü \\"x\\""}', false FROM generate_series(1, 2500) n`,
  );
  await first.api.post('/v1/callers', { name: 'keyless', grants: [], apiKey: false });
  await program(first.api, await addPortal(first.api)).level();
  await first.stop();
  const node = await nodeForTest({ database: first.database });
  const bytes = await download(node);
  const target = await createDatabase();
  await restore(bytes, target);
  await query(target, `DELETE FROM audit WHERE action = 'backup.restore'`);
  const except = [
    'nodes',
    'changes',
    'usage_writers',
    'clock',
    'failures',
    'recent_failures',
    'recent_causes',
    'lost_changes',
    'noticed',
    'outbox',
  ];
  const original = await dump(node.database, { except });
  expect(original).not.toMatch(/^\w+\n\n/m);
  // A restore moves the revisions on, and starts the leases afresh.
  const kept = (text) =>
    text
      .replace(/"revision":[^,]+,"lost_after":[^,]+,"lost_before":[^}]+/g, '')
      .replace(/"live_until":[^,}]+/g, '');
  expect(kept(await dump(target, { except }))).toBe(kept(original));
});

test('a backup made amid changes is one consistent snapshot', async () => {
  const node = await nodeForTest();
  const writers = Promise.all(Array.from({ length: 60 }, () => addComponent(node.api)));
  await addComponent(node.api);
  const [bytes] = await Promise.all([
    download(node),
    writers,
    ...Array.from({ length: 60 }, () => addComponent(node.api)),
  ]);
  const target = await createDatabase();
  await restore(bytes, target);
  const counts = await Promise.all(
    ['owners', 'keys', 'instances', `audit WHERE action = 'owner.register'`].map(
      async (rows) => (await query(target, `SELECT FROM ${rows}`)).length,
    ),
  );
  expect(counts).toEqual(Array(4).fill(counts[0]));
  expect(counts[0]).toBeGreaterThan(0);
});

test('restore refuses a damaged or cut file, a wrong root key and a database in use, and writes nothing', async () => {
  const node = await nodeForTest();
  await addComponent(node.api);
  const bytes = await download(node);
  const target = await createDatabase();
  const flipped = (at) => Buffer.from(bytes).fill(bytes[at] ^ 1, at, at + 1);
  const resummed = (changed) =>
    Buffer.concat([changed.subarray(0, -32), createHash('sha256').update(changed.subarray(0, -32)).digest()]);
  const places = [0, 16, 40, 150, 400, bytes.length - 100, bytes.length - 40, bytes.length - 1];
  const damaged = [
    ...places.map((at) => bytes.subarray(0, at)),
    ...places.map(flipped),
    Buffer.concat([bytes, Buffer.from('\n')]),
    // With a fitting checksum: a changed header, a changed last table, and the closing frame dropped.
    ...[flipped(40), flipped(bytes.length - 100), bytes.subarray(0, -32)].map(resummed),
  ];
  for (const file of damaged) await expect(restore(file, target)).rejects.toThrow(/damaged/);
  await expect(restore(resummed(flipped(15)), target)).rejects.toThrow('newer format');
  await expect(restore(bytes, target, { KEYLOFT_ROOT_KEY: OTHER_ROOT_KEY })).rejects.toThrow(
    /Wrong root key: the backup needs the one with fingerprint \w{16}/,
  );
  expect(await dump(target)).toBe('');
  await expect(restore(bytes, node.database)).rejects.toThrow('not empty');
  await restore(bytes, target, { KEYLOFT_ROOT_KEY: `${OTHER_ROOT_KEY},${ROOT_KEY}` });
});

test.each(['end', 'destroy'])(
  'a download that stops early (%s) leaves the earlier file as it was',
  async (how) => {
    const bytes = await download(await nodeForTest());
    const server = createServer((_request, response) =>
      response.write(bytes.subarray(0, -10), () => response[how]()),
    );
    await once(server.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => void server.close());
    const folder = scratchFolder();
    writeFileSync(join(folder, 'backup'), 'earlier');
    await refusal({ KEYLOFT_URL: `http://127.0.0.1:${server.address().port}`, KEYLOFT_API_KEY: ADMIN_KEY }, [
      'backup',
      join(folder, 'backup'),
    ]);
    expect([readdirSync(folder), readFileSync(join(folder, 'backup'), 'utf8')]).toEqual([
      ['backup'],
      'earlier',
    ]);
  },
);

describe('keyloft admin-key', () => {
  test('gets the holder of the root key into a running service, and is audited', async () => {
    const node = await nodeForTest();
    const env = outside(node.database, { KEYLOFT_ADMIN_KEY: '' });
    expect(await refusal({ ...env, KEYLOFT_ROOT_KEY: OTHER_ROOT_KEY }, ['admin-key'])).toMatch(
      'Wrong root key',
    );
    const { stdout } = await keyloft(['admin-key'], env).ended;
    expect(await node.api.outcome('GET', '/v1/whoami')).toBe('401 unauthorized');
    const { items } = await node.api.as(stdout.trim()).get('/v1/audit');
    expect(items).toMatchObject(Array(2).fill({ caller: '(operator)', action: 'caller.admin-key' }));
  });

  test('works on the embedded database, running or not, and creates none', async () => {
    const env = { KEYLOFT_DATA_DIR: join(scratchFolder(), 'data') };
    expect(await refusal(env, ['admin-key'])).toMatch('There is no database');
    expect(existsSync(env.KEYLOFT_DATA_DIR)).toBe(false);
    const node = await serve(env);
    const replace = async () => (await keyloft(['admin-key'], env).ended).stdout.trim();
    const whileRunning = await replace();
    expect(await node.api.as(whileRunning).outcome('GET', '/v1/callers')).toBe('200');
    await node.stop();
    const whileStopped = await replace();
    const { api } = await serve(env);
    expect(
      await Promise.all([whileRunning, whileStopped].map((key) => api.as(key).outcome('GET', '/v1/callers'))),
    ).toEqual(['401 unauthorized', '200']);
  });
});
