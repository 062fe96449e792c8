import { expect, test } from 'vitest';
import { SyncDesk } from '../../../src/core/holders/sync/sync-desk.js';
import { newsIn } from '../../../src/core/notices/news.js';
import { holdersOf, program } from '../../support/holders.js';
import { DAY, HOUR, SECOND } from '../../support/node.js';
import { addApplication, addCaller, addPortal, addWebhook, concernsOf } from '../../support/owners.js';
import { machine, steppedNode } from '../../support/schedule.js';

const MINUTE = 60 * SECOND;

async function owned(add = addApplication, node = undefined) {
  node ??= await steppedNode();
  const owner = await add(node.api);
  const post = (route, body?) => node.api.post(`${owner.path}/${route}`, body);
  const concerns = async (prefix = 'holder_') =>
    (await concernsOf(node.api, owner.label)).filter(({ code }) => code.startsWith(prefix));
  const codes = async () => (await concerns()).map(({ code, severity }) => `${code} ${severity}`);
  const declare = () => node.api.put(`${owner.path}/holders/partner`, {});
  return { ...node, owner, post, concerns, codes, declare };
}

test('a rotation raises nothing until a holder has lacked the new key, or kept the old one, for an hour', async () => {
  const { clock, owner, post, concerns, codes, declare } = await owned();
  await declare();
  clock.advance(DAY);
  await post('rotate');
  clock.advance(HOUR - 1);
  expect(await concerns('')).toEqual([]);
  clock.advance(1);
  expect(await concerns()).toMatchObject([
    {
      severity: 'soon',
      keyVersion: 2,
      detail: 'The holder partner has lacked key 2 for over an hour, so the rotation cannot finish.',
      remedy: expect.stringContaining(`"keyloft holder confirm ${owner.label} partner"`),
    },
  ]);
  await post('holders/partner/confirm', { has: [1, 2] });
  await post('keys/1/disable');
  expect(await codes()).toEqual([]);
  clock.advance(HOUR);
  expect(await concerns()).toMatchObject([{ severity: 'soon', keyVersion: 1 }]);
  await post('holders/partner/confirm', { has: [2] });
  expect(await codes()).toEqual([]);
});

test('a holder that refuses tokens, signs with a disabled key or has a leaked one is urgent, and is news', async () => {
  const { api, owner, post, concerns, codes, declare } = await owned();
  await declare();
  await post('rotate', { force: true });
  expect(await concerns()).toMatchObject([
    { severity: 'urgent', remedy: expect.stringContaining(`"keyloft key promote ${owner.label} 1"`) },
  ]);
  expect(newsIn(await api.get('/v1/attention'), []).concerns).toEqual(await concerns());
  const stranger = await addCaller(api, ['read'], 'portals/*');
  expect(await concernsOf(stranger.api)).toEqual([]);

  await post('holders/partner/confirm', { has: [1, 2], signsWith: 1 });
  expect(await codes()).toEqual([]);
  await post('keys/1/disable', { force: true });
  expect(await concerns()).toMatchObject([
    { severity: 'urgent', detail: expect.stringContaining('signs with key 1') },
  ]);
  await post('rotate', { disableOthers: true });
  await post('holders/partner/confirm', { has: [2, 3], signsWith: 3 });
  await api.delete(`${owner.path}/keys/2`);
  expect(await concerns()).toMatchObject([
    { severity: 'urgent', detail: expect.stringContaining('key 2, which has leaked') },
  ]);
});

test.each([
  ['standard', []],
  ['stripe', []],
  ['github', ['holder_behind urgent']],
])('under %s, a receiver with only the old key raises %j', async (format, raised) => {
  const { post, codes, declare } = await owned((api) => addWebhook(api, { format }));
  await declare();
  await post('rotate', { force: true });
  expect(await codes()).toEqual(raised);
  await post('keys/1/disable', { force: true });
  expect(await codes()).toEqual(['holder_behind urgent']);
});

test('a partner that will switch at an agreed time raises nothing, and nor does a generated key that it has confirmed', async () => {
  const { clock, post, concerns, declare } = await owned((api) =>
    addPortal(api, { secret: 'issued by the other side' }),
  );
  await declare();
  await post('keys');
  await post('keys/2/promote', { at: new Date(clock.now() + DAY).toISOString(), force: true });
  clock.advance(2 * HOUR);
  expect(await concerns('')).toEqual([]);
  expect(await post('holders/partner/confirm', { has: [2] })).toMatchObject({ promoted: 2 });
  expect(await concerns('')).toEqual([]);
});

test('a program gets time for its first keys and for a forced one, and none for an error', async () => {
  const { api, sql, clock, owner, post, concerns, codes } = await owned();
  const agent = program(api, owner);
  await agent.call({ once: true });
  clock.advance(5 * MINUTE - 1);
  expect(await codes()).toEqual([]);
  clock.advance(1);
  expect(await codes()).toEqual(['holder_behind urgent']);
  await agent.level();
  await post('rotate', { disableOthers: true });
  expect(await codes()).toEqual([]);
  clock.advance(MINUTE);
  expect(await codes()).toEqual(['holder_behind urgent']);
  await agent.level();
  await agent.call({}, { error: 'The reload failed.' });
  expect(await concerns()).toMatchObject([
    { severity: 'soon', detail: 'The holder agent reports an error. agent says: "The reload failed."' },
  ]);

  await agent.call({}, { revision: agent.word.revision + 1000 });
  expect((await concerns())[0].remedy).toContain(`"keyloft holder accept ${owner.label} agent"`);
  await post('holders/agent/accept');
  expect([await codes(), await sql('SELECT FROM holders WHERE ahead_at IS NOT NULL')]).toEqual([[], [{}]]);
});

test('many silent programs are one concern, without those that run once or no longer count', async () => {
  const { api, sql, clock, owner, concerns, codes, declare } = await owned();
  const caller = await addCaller(api, ['hold']);
  await declare();
  await program(api, owner).level();
  await sql(
    `INSERT INTO holders SELECT (jsonb_populate_record(holders, jsonb_build_object('name', 'copy' || n))).* FROM holders, generate_series(100, 999) AS n WHERE synced`,
  );
  await (await program(api, owner, { holder: 'a-script' }).level()).call({ once: true });
  await program(caller.api, owner, { holder: 'a-pod', leaseSeconds: 900, error: 'Broken.' }).level();
  await api.delete(`/v1/callers/${caller.name}`);
  clock.advance(5 * MINUTE - 1);
  expect(await codes()).toEqual([]);
  clock.advance(1);
  expect((await concerns()).map(({ detail }) => detail)).toEqual([
    'The holders agent, copy100, copy101, copy102, copy103 and 896 more have not called for up to 5 minutes. A rotation would wait.',
  ]);
});

test('neither downtime nor a jump of the clock makes a holder silent or behind', async () => {
  const { api, owner, post, codes, jump, run } = await owned(addApplication, await machine());
  await program(api, owner).level();
  await post('rotate');
  await jump(DAY);
  await run(4 * MINUTE);
  expect(await codes()).toEqual([]);
  await run(2 * MINUTE);
  expect(await codes()).toEqual(['holder_silent soon']);
});

test.each([
  ['github', false],
  ['standard', true],
])('under %s, a staged key that a holder lacks is to be promoted: %s', async (format, promotable) => {
  const { post, concerns, declare } = await owned((api) => addWebhook(api, { format }));
  await declare();
  await post('keys');
  const advised = async () => (await concerns('awaiting'))[0].remedy.includes('key promote');
  expect(await advised()).toBe(promotable);
  await post('holders/partner/confirm', { signsWith: 1 });
  expect(await advised()).toBe(false);
  await post('holders/partner/confirm', { has: [1, 2] });
  expect(await advised()).toBe(true);
});

test('the gauges count holders as the list shows them', async () => {
  const { api, owner, post } = await owned();
  await post('rotate');
  await post('rotate');
  await post('keys/1/disable');
  await post('keys');
  const cases = [[3, 4], [2, 3, 4], [3], [4], [1, 3, 4]].flatMap((has) => [
    { has, verifies: true },
    { has, verifies: false, signsWith: has[0] },
  ]);
  for (const [index, { verifies, ...confirmed }] of cases.entries()) {
    await api.put(`${owner.path}/holders/h${index}`, { verifies });
    await post(`holders/h${index}/confirm`, confirmed);
  }
  expect((await holdersOf(api, owner)).filter(({ behind }) => behind)).toHaveLength(6);
  expect((await api.call('GET', '/metrics')).text).toMatch(
    /keyloft_holders{kind="applications"} 10\n[^]*keyloft_holders_behind{kind="applications"} 6\n/,
  );
});

test('a waiting call is counted and not timed, hanging up is no failure, and a repeated refusal is audited once a day', async () => {
  const { api, app, url, logs, clock, owner, declare } = await owned();
  const caller = await addCaller(api, ['hold']);
  const agent = await program(caller.api, owner).level();
  const metrics = async () => (await api.call('GET', '/metrics')).text;
  const hangUp = new AbortController();
  const call = fetch(`${url}/v1/sync`, {
    method: 'POST',
    headers: { authorization: `Bearer ${caller.apiKey}`, 'content-type': 'application/json' },
    body: JSON.stringify({ process: agent.process, owners: [agent.word] }),
    signal: hangUp.signal,
  }).catch(() => undefined);
  await expect.poll(metrics).toContain('keyloft_sync_calls_waiting 1\n');
  hangUp.abort();
  await call;
  await expect.poll(() => app.get(SyncDesk).waitingCalls).toBe(0);

  await declare();
  for (const pause of [0, HOUR, HOUR, DAY]) {
    clock.advance(pause);
    expect(await program(caller.api, owner, { holder: 'partner' }).outcome()).toBe('409 holder_taken');
  }
  const { items } = await api.get('/v1/audit?limit=1000');
  expect(items.filter(({ action }) => action === 'holder.sync')).toMatchObject([
    { outcome: 'holder_taken' },
    { outcome: 'holder_taken', details: { skippedBefore: 2 } },
  ]);
  expect(logs.join() + (await metrics())).not.toMatch(/request_timeout|duration_seconds_count{[^}]*"sync"/);
});
