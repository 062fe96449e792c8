import { createDecipheriv } from 'node:crypto';
import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import pg from 'pg';
import { expect, onTestFinished, test } from 'vitest';
import { ROOT_KEY } from '../../support/api.js';
import { nodeForTest } from '../../support/node.js';
import { addCaller, addPortal, codesOf } from '../../support/owners.js';
import { outside, refusal, scratchFolder, serve } from '../../support/processes.js';
import { portalToken } from '../../support/reference.js';

const NEW_KEY = Buffer.alloc(32, 'new').toString('base64');
const BOTH = { KEYLOFT_ROOT_KEY: `${NEW_KEY},${ROOT_KEY}` };
const ONLY_NEW = { KEYLOFT_ROOT_KEY: NEW_KEY };

/** Opens the stored form as the architecture page describes it, without the product's code. */
function open(base64Key, context, box) {
  const decipher = createDecipheriv('aes-256-gcm', Buffer.from(base64Key, 'base64'), box.subarray(0, 12));
  decipher.setAAD(Buffer.from(context)).setAuthTag(box.subarray(-16));
  try {
    return Buffer.concat([decipher.update(box.subarray(12, -16)), decipher.final()]).toString();
  } catch {
    return undefined;
  }
}

test('afterwards only the new key is needed, and the old one with an old dump opens nothing current', async () => {
  const first = await nodeForTest();
  const { database, sql } = first;
  const { path } = await addPortal(first.api, { name: 'shop', secret: 'gone' });
  await first.api.post(`${path}/rotate`, { secret: 'current', disableOthers: true });
  await first.api.delete(`${path}/keys/1`);
  const { apiKey } = await addCaller(first.api, ['verify']);
  const { head } = await first.api.get('/v1/audit/verify');
  const [oldKeyset] = await sql('SELECT sealed FROM keysets');
  const oldDataKey = JSON.parse(open(ROOT_KEY, 'keyloft keyset 1 1', oldKeyset.sealed.subarray(1))).data;
  const opened = async () => {
    const rows = await sql('SELECT sealed FROM keys ORDER BY version');
    return ['digest', 'secret'].map((what, index) =>
      open(oldDataKey, `keyloft ${what} portals/shop 1 ${index + 1}`, rows[index].sealed.subarray(5)),
    );
  };
  expect(await opened()).toEqual([expect.any(String), 'current']);

  const second = await nodeForTest({ database, env: BOTH });
  expect(await second.api.outcome('POST', '/v1/root-key/rotate')).toBe('409 root_key_missing');
  await first.stop();
  const { held, fingerprint } = await second.api.get('/v1/root-key');
  expect(fingerprint).toBe(held[1]);
  expect(await second.api.post('/v1/root-key/rotate')).toEqual({ fingerprint: held[0], keys: 2, callers: 2 });
  await second.stop();

  expect(await opened()).toEqual([undefined, undefined]);
  await expect(nodeForTest({ database })).rejects.toThrow('Wrong root key');
  const { api } = await nodeForTest({ database, env: ONLY_NEW });
  expect(
    (await api.as(apiKey).post(`${path}/verify`, { user: 'u', token: portalToken('current', '12345u20807') }))
      .valid,
  ).toBe(true);
  expect(await api.outcome('POST', `${path}/keys`, { secret: 'gone' })).toBe('409 destroyed_secret');
  expect((await api.get(`/v1/audit/verify?head=${head}`)).valid).toBe(true);

  // Whoever has the old audit key could write entries under it, but not end the chain there.
  await sql('DELETE FROM audit WHERE seq > $1', [parseInt(head)]);
  expect(await api.get('/v1/audit/verify')).toMatchObject({ valid: false, reason: 'tail_cut' });
});

test('a rotation replaces the keys for secrets, for callers and for new audit entries', async () => {
  const { api, sql } = await nodeForTest();
  const keysInUse = async () => {
    const [{ generation, sealed }] = await sql('SELECT generation, sealed FROM keysets');
    const { data, mac, audit } = JSON.parse(
      open(ROOT_KEY, `keyloft keyset 1 ${generation}`, sealed.subarray(1)),
    );
    return [data, mac, audit.at(-1).key];
  };
  const before = await keysInUse();
  await api.post('/v1/root-key/rotate');
  expect(new Set([...before, ...(await keysInUse())]).size).toBe(6);
});

test('a rotation does not make a forged caller genuine', async () => {
  const first = await nodeForTest();
  const { apiKey, name } = await addCaller(first.api, ['verify']);
  await first.sql(`UPDATE callers SET grants = '[{"actions":["admin"],"on":"*"}]' WHERE name = $1`, [name]);
  expect(codesOf(await first.api.post('/v1/root-key/rotate'))).toEqual([
    'root_key_unchanged',
    'damaged_rows',
  ]);
  const { api } = await nodeForTest({ database: first.database });
  expect(await api.as(apiKey).outcome('GET', '/v1/whoami')).toBe('401 unauthorized');
});

test('kill -9 in each phase loses nothing, and the same call finishes the work', async () => {
  const first = await nodeForTest();
  const { database, sql } = first;
  const portals = [];
  for (let count = 0; count < 260; count++) portals.push(await addPortal(first.api));
  const { apiKey } = await addCaller(first.api, ['verify']);
  await first.stop();
  const intact = async (api) => {
    for (const { path, secret } of [portals[0], portals[259]]) {
      const token = portalToken(secret, `12345u${Math.floor(Date.now() / 86_400_000)}`);
      expect((await api.as(apiKey).post(`${path}/verify`, { user: 'u', token })).valid).toBe(true);
    }
    expect((await api.get('/v1/audit/verify')).valid).toBe(true);
  };

  // A lock holds the rotation at a chosen point: before it begins, amid the keys, at the callers, and at the very end.
  const blocker = new pg.Client({ connectionString: database });
  await blocker.connect();
  onTestFinished(() => blocker.end());
  for (const [lock, resealed] of [
    ['LOCK keysets IN SHARE MODE', 0],
    ['SELECT FROM keys WHERE owner_id = 255 FOR UPDATE', 250],
    ['SELECT FROM callers FOR UPDATE', 260],
    ['SELECT FROM keysets FOR UPDATE', 260],
  ]) {
    const node = await serve(outside(database, BOTH));
    await intact(node.api);
    await blocker.query(`BEGIN; ${lock}`);
    const rotation = node.api.post('/v1/root-key/rotate').catch(() => 'interrupted');
    const waiting = `SELECT FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock' AND query NOT LIKE '%SET last_used_at%'`;
    await expect.poll(() => sql(waiting)).toHaveLength(1);
    await node.stop('SIGKILL');
    await blocker.query('ROLLBACK; DELETE FROM nodes');
    expect([await rotation, (await sql('SELECT FROM keys WHERE get_byte(sealed, 4) = 2')).length]).toEqual([
      'interrupted',
      resealed,
    ]);
  }

  expect(await refusal(outside(database, ONLY_NEW))).toMatch('Wrong root key');
  const last = await serve(outside(database, BOTH));
  expect(last.output.stdout).toContain('rotation is unfinished');
  expect(codesOf(await last.api.post('/v1/root-key/rotate'))).toEqual([]);
  await last.stop();
  await intact((await serve(outside(database, ONLY_NEW))).api);
});

test('the embedded default puts a new key in its key file, before the old', async () => {
  const env = { KEYLOFT_DATA_DIR: scratchFolder() };
  const file = join(env.KEYLOFT_DATA_DIR, 'root.key');
  const first = await serve(env);
  const { path, sign } = await addPortal(first.api);
  const { token } = await sign({ user: 'u' });
  await first.api.post('/v1/root-key/rotate');
  const old = `${readFileSync(file, 'utf8').split(',')[0]}\n`;
  writeFileSync(file, old);
  expect(codesOf(await first.api.post('/v1/root-key/rotate'))).toEqual(['root_key_file_changed']);
  await first.stop('SIGKILL');

  const [fresh, kept] = readFileSync(file, 'utf8').split(',');
  expect([kept, statSync(file).mode & 0o777]).toEqual([old, 0o600]);
  writeFileSync(file, old);
  expect(await refusal(env)).toMatch('Wrong root key');
  writeFileSync(file, fresh);
  expect((await (await serve(env)).api.post(`${path}/verify`, { token, user: 'u' })).valid).toBe(true);
});
