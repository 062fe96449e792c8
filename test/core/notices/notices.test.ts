import { Webhook } from 'standardwebhooks';
import { expect, test } from 'vitest';
import { KeyClock } from '../../../src/platform/cluster/key-clock.js';
import { cliFor } from '../../support/cli.js';
import { createDatabase, query } from '../../support/database.js';
import { DAY, HOUR, nodeForTest, SECOND, stillClock } from '../../support/node.js';
import { addPortal, concernsOf } from '../../support/owners.js';
import { outside, serve } from '../../support/processes.js';
import { receiver } from '../../support/receiver.js';
import { notifying, SECRET } from './notifying.js';

test('a concern is posted once, signed, again after a week, and afresh if it comes back', async () => {
  const { api, after, stage } = await notifying();
  expect(await after(0)).toEqual([]);
  const { path, label } = await stage();
  const [notice] = await after(30 * SECOND);
  expect(new Webhook(SECRET).verify(notice.body, notice.headers).concerns).toEqual(await concernsOf(api));
  expect([notice.text, notice.headers.authorization]).toEqual([
    expect.stringContaining(`${label}: Key 2 is staged`),
    `Basic ${btoa('me:p@ss')}`,
  ]);
  expect([await after(30 * SECOND), await after(6 * DAY)]).toEqual([[], []]);
  expect(await after(DAY)).toMatchObject([{ total: 1 }]);
  await api.post(`${path}/keys`);
  expect(await after(30 * SECOND)).toMatchObject([{ concerns: [{ keyVersion: 3 }] }]);
});

test.each([
  ['answered 500', (response) => response.writeHead(500).end('hush')],
  ['follows no redirect', (response) => response.writeHead(307, { location: '/elsewhere' }).end()],
  ['cannot be reached', (response) => response.destroy()],
])(
  'a receiver that fails (%s) is tried with growing pauses and the same id, and is a concern',
  async (fault, answer) => {
    const node = await notifying();
    const { api, hook, after, stage, logs } = node;
    await stage();
    hook.answer = answer;
    const tries = [];
    for (let second = 0; second <= 35; second += 5) tries.push(await after(5 * SECOND));
    expect(tries.map(({ length }) => length)).toEqual([1, 1, 0, 1, 0, 0, 0, 1]);
    const report = await api.get('/v1/attention');
    expect(report.concerns[0]).toMatchObject({
      code: 'notice_failing',
      severity: 'urgent',
      detail: expect.stringContaining(fault),
    });
    const cli = cliFor(node);
    expect(await cli.run('notify test')).toMatchObject({ status: 3, stdout: expect.stringContaining(fault) });
    expect(JSON.stringify([report, logs])).not.toMatch(/hush|p%40ss/);

    hook.answer = (response) => response.end();
    await cli.output('notify test');
    const last = (await after(0)).at(-1);
    expect(new Set([...tries.flat(), last].map(({ id, path }) => id + path)).size).toBe(1);
    expect((await concernsOf(api)).map(({ code }) => code)).toEqual(['awaiting_promotion']);
  },
);

test('a receiver that refuses one notice for its content gets a bare one, and then the later ones', async () => {
  const { hook, after, stage } = await notifying();
  const { label } = await stage();
  hook.answer = (response) => response.writeHead(hook.posts.at(-1).body.includes(label) ? 403 : 200).end();
  const posts = [];
  for (let round = 0; round < 4; round++) posts.push(...(await after(60 * SECOND)));
  expect(posts.at(-1)).toMatchObject({
    id: posts[0].id,
    total: 1,
    text: expect.stringContaining('keyloft status'),
  });
  const later = await stage();
  expect(await after(60 * SECOND)).toMatchObject([{ concerns: [{ target: later.label }] }]);
});

test.each([429, 503])('a receiver that answers %i is not offered a bare notice', async (status) => {
  const { hook, after, stage } = await notifying();
  await stage();
  hook.answer = (response) => response.writeHead(status).end();
  for (let round = 0; round < 5; round++)
    expect(await after(60 * SECOND)).toMatchObject([
      { concerns: expect.arrayContaining([expect.anything()]) },
    ]);
});

test.each([
  ["Postgres's", 0, 3 * HOUR, 1],
  ["the node's", 3 * HOUR, -3 * HOUR, 2],
])('a receiver that checks the time takes a notice while %s clock is wrong', async (_, own, ahead, posts) => {
  class OtherClock extends KeyClock {
    constructor(clock, log) {
      super(clock, log);
      this.now = () => clock.now() + ahead;
      this.read = async () => ({ now: this.now(), horizon: this.now() });
      this.tick = async () => undefined;
    }
  }
  const clock = stillClock(Date.now() + own);
  const { api, hook, after, stage, sql } = await notifying({ clock, keyClock: OtherClock });
  hook.answer = (response) => {
    const { body, headers } = hook.posts.at(-1);
    try {
      new Webhook(SECRET).verify(body, headers);
      response.end();
    } catch {
      response.writeHead(400).end();
    }
  };
  await stage();
  expect(await after(30 * SECOND)).toHaveLength(posts);
  expect(await sql('SELECT id FROM outbox')).toEqual([{ id: null }]);
  expect(await api.post('/v1/notify/test')).toMatchObject({ delivered: true });
});

test('a concern that becomes less urgent is no news, and a second lost change on an owner is', async () => {
  const { sql, after, clock } = await notifying();
  await sql(
    `INSERT INTO nodes VALUES (gen_random_uuid(), 'a', 'http://a', '0.2.0', '{}', now(), now(), now(), 0)`,
  );
  expect(await after(0)).toMatchObject([{ concerns: [{ code: 'node_stale', severity: 'urgent' }] }]);
  expect(await after(20 * 60 * SECOND)).toEqual([]);
  for (const seq of [7, 8]) {
    const at = new Date(clock.now());
    const entry = {
      seq,
      hash: `${seq}`,
      at,
      found_at: at,
      caller: 'admin',
      action: 'key.disable',
      target: 'portals/a',
      details: '{}',
      cleared: false,
    };
    await sql('INSERT INTO lost_changes SELECT * FROM jsonb_populate_record(NULL::lost_changes, $1)', [
      entry,
    ]);
    expect(await after(30 * SECOND)).toMatchObject([{ total: 1 }]);
  }
});

test('a receiver that hangs holds up no token, no change and no shutdown', async () => {
  const hook = await receiver();
  hook.answer = () => undefined;
  const { api, stop, sql } = await nodeForTest({ env: { KEYLOFT_NOTIFY_URL: hook.url } });
  const portal = await addPortal(api);
  await api.post(`${portal.path}/keys`);
  await sql(`UPDATE outbox SET try_at = 'epoch'`);
  await expect.poll(() => hook.posts.length).toBe(1);
  await api.post(`${portal.path}/keys/2/promote`);
  expect((await portal.sign({ user: 'a' })).keyVersion).toBe(2);
  await stop();
  expect(await sql('SELECT id, tries FROM outbox')).toEqual([{ id: hook.posts[0].id, tries: 0 }]);
});

test('thousands of concerns make one short notice, in which names stay text', async () => {
  const { sql, after } = await notifying();
  await sql(`INSERT INTO callers (name, grants, key_hash, mac, created_at, expires_at)
    SELECT 'c' || n, '[]', n::text::bytea, '', now(), now() + interval '1 day' FROM generate_series(1, 2500) n`);
  const hostname = '<!channel> @here <https://a.example|b> ``` \n[c](https://d.example)';
  await sql(
    `INSERT INTO nodes VALUES (gen_random_uuid(), $1, 'http://a', '0.2.0', '{}', now(), now(), now(), 0)`,
    [hostname],
  );
  const [notice, ...more] = await after(0);
  expect([notice.total, more, await after(30 * SECOND)]).toEqual([2501, [], []]);
  expect([notice.text.length < 2000, notice.body.length < 10_000]).toEqual([true, true]);
  expect(notice.text).toContain('channel');
  expect(notice.text.replace(/^```$/gm, '')).not.toMatch(/[<>@`]|:\/\/|^\[c\]/m);
});

test('with three nodes and the sender killed as it sends, the notice is repeated once, with the same id', async () => {
  const hook = await receiver();
  hook.answer = () => undefined;
  const database = await createDatabase();
  const nodes = await Promise.all(
    [0, 1, 2].map((index) => serve(outside(database, { KEYLOFT_NOTIFY_URL: `${hook.url}${index}` }))),
  );
  const { path, label } = await addPortal(nodes[0].api);
  await nodes[0].api.post(`${path}/keys`);
  // Each of these stands for the 20 seconds of a turn.
  const endTurn = () => query(database, 'UPDATE outbox SET try_at = now()');
  await endTurn();
  await expect.poll(() => hook.posts.length).toBe(1);
  await nodes[hook.posts[0].path.at(-1)].stop('SIGKILL');
  hook.answer = (response) => response.end();
  await endTurn();
  await expect.poll(() => query(database, 'SELECT id FROM outbox')).toEqual([{ id: null }]);
  const [first, repeat, ...more] = hook.posts;
  expect([repeat.id, repeat.concerns.map(({ target }) => target), more]).toEqual([
    first.id,
    expect.arrayContaining([label]),
    [],
  ]);
});
