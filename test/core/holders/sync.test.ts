import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Leases } from '../../../src/core/holders/leases.js';
import { cliFor } from '../../support/cli.js';
import { createDatabase } from '../../support/database.js';
import { holdersOf, program, synced } from '../../support/holders.js';
import { DAY, nodeForTest, SECOND } from '../../support/node.js';
import { addApplication, addCaller, addIssuer, addPortal, addWebhook, KINDS } from '../../support/owners.js';
import { keyloft, outside, scratchFolder } from '../../support/processes.js';
import { machine, steppedNode } from '../../support/schedule.js';

const audited = async (api, action) =>
  (await api.get('/v1/audit?limit=1000')).items.filter((entry) => entry.action === action);

test.each(KINDS)(
  '$kind: a waiting program gets a staged key, and its word lets the promotion go on',
  async ({ add }) => {
    const { api, path, owner, agent, states, sweep, waiting } = await synced(add);
    const answer = agent.call({ waitSeconds: 30 });
    await waiting(1);
    const { secret, waitingFor } = await api.post(`${path}/rotate`);
    expect([waitingFor, (await answer).body.owners[0].keys]).toMatchObject([
      ['agent'],
      [
        { version: 1, state: 'primary' },
        { version: 2, secret },
      ],
    ]);
    await agent.call({}, { received: agent.given.revision, error: 'The reload failed.' });
    await sweep();
    expect([await states(), await holdersOf(api, owner)]).toMatchObject([
      ['primary', 'staged'],
      [{ has: [1], behind: true, error: 'The reload failed.' }],
    ]);
    await agent.level();
    await sweep();
    expect([await states(), await holdersOf(api, owner)]).toMatchObject([
      ['retiring', 'primary'],
      [{ has: [1, 2], error: null }],
    ]);
    expect((await audited(api, 'key.deliver')).map(({ details }) => details.versions)).toEqual([[1], [2]]);
  },
);

test('of a key pair only the public half leaves, and a signer gets the primary alone', async () => {
  const { api, path, agent, caller, owner } = await synced((api) => addIssuer(api, { exportable: true }));
  const [{ use, ...published }] = (await api.get(`${path}/jwks.json`)).keys;
  expect(use).toBe('sig');
  expect(agent.given.keys).toEqual([
    {
      id: expect.any(String),
      version: 1,
      state: 'primary',
      retireAt: null,
      kid: published.kid,
      publicKey: published,
    },
  ]);
  expect(await program(caller.api, owner, { holder: 'signer', signs: true }).outcome()).toBe(
    '400 invalid_request',
  );

  const portal = await addPortal(api);
  await api.post(`${portal.path}/keys`);
  expect((await program(api, portal, { verifies: false, signs: true }).level()).given.keys).toMatchObject([
    { version: 1 },
  ]);
});

test.each([
  ['deleted', '401 unauthorized', (api, name) => api.delete(`/v1/callers/${name}`)],
  ['rotated', '401 unauthorized', (api, name) => api.post(`/v1/callers/${name}/rotate`)],
  [
    'narrowed',
    '403 forbidden',
    (api, name) => api.patch(`/v1/callers/${name}`, { grants: [{ actions: ['hold'], on: 'portals/*' }] }),
  ],
])('a waiting call whose caller is %s on another node gets no new secret', async (_how, refusal, revoke) => {
  const { database, path, caller, agent, waiting } = await synced();
  const { api } = await nodeForTest({ database });
  const outcome = agent.outcome({ waitSeconds: 30 });
  await waiting(1);
  await revoke(api, caller.name);
  await api.post(`${path}/keys`);
  expect([await outcome, agent.given.keys.length]).toEqual([refusal, 1]);
});

test('nor does one whose API key expires while it waits', async () => {
  const { api, clock, path, caller, agent, waiting } = await synced();
  await api.patch(`/v1/callers/${caller.name}`, { expiresAt: new Date(clock.now() + SECOND).toISOString() });
  const outcome = agent.outcome({ waitSeconds: 30 });
  await waiting(1);
  clock.advance(SECOND);
  await api.post(`${path}/keys`);
  expect([await outcome, (await audited(api, 'key.deliver')).length]).toEqual(['401 unauthorized', 1]);
});

test('only hold and admin may sync, and a refusal of one owner spares the others', async () => {
  const { api, owner, caller } = await synced();
  const manager = await addCaller(api, ['manage', 'reveal']);
  expect(await program(manager.api, owner).outcome()).toBe('403 forbidden');
  const other = await addPortal(api);
  const owners = [owner.label, other.label, 'portals/none'].map((label) => ({
    owner: label,
    holder: 'many',
  }));
  const answer = await caller.api.post('/v1/sync', { process: randomUUID(), owners });
  expect([
    answer.owners.length,
    answer.refusals.map(({ code }) => code),
    await holdersOf(api, other),
  ]).toEqual([1, ['forbidden', 'forbidden'], []]);
});

test('a name belongs to one caller and one live process, and never to a person and a program at once', async () => {
  const { api, clock, path, label, owner, caller, agent, post } = await synced();
  const other = await addCaller(api, ['hold'], label);
  await api.put(`${path}/holders/partner`, {});
  expect([
    await program(caller.api, owner).outcome(),
    await program(other.api, owner).outcome(),
    await program(caller.api, owner, { holder: 'partner' }).outcome(),
    await post('holders/agent/confirm', { has: [1] }),
    await api.outcome('PUT', `${path}/holders/agent`, {}),
    await other.api.outcome('DELETE', `${path}/holders/agent`),
  ]).toEqual([
    '409 holder_busy',
    '409 holder_taken',
    '409 holder_taken',
    '409 holder_taken',
    '409 holder_taken',
    '403 forbidden',
  ]);
  clock.advance(6 * SECOND);
  expect([await program(caller.api, owner).outcome(), await agent.outcome()]).toEqual([
    '200',
    '409 holder_busy',
  ]);

  await api.delete(`/v1/callers/${caller.name}`);
  clock.advance(6 * SECOND);
  expect([await post('rotate'), await program(other.api, owner).outcome()]).toEqual(['202', '200']);
  expect(await other.api.outcome('DELETE', `${path}/holders/agent`)).toBe('204');
});

test('a program that hangs up frees its name at once', async () => {
  const { url, owner, caller, agent, waiting, sql } = await synced();
  const hangUp = new AbortController();
  const call = fetch(`${url}/v1/sync`, {
    method: 'POST',
    headers: { authorization: `Bearer ${caller.apiKey}`, 'content-type': 'application/json' },
    body: JSON.stringify({ process: agent.process, waitSeconds: 40, owners: [agent.word] }),
    signal: hangUp.signal,
  }).catch(() => undefined);
  await waiting(1);
  await expect
    .poll(
      async () =>
        (await sql('SELECT live_until - extract(epoch FROM seen_at) * 1000 AS ms FROM holders'))[0].ms,
    )
    .toBe(45_000);
  hangUp.abort();
  await call;
  await expect.poll(() => program(caller.api, owner).outcome()).toBe('200');
});

test('a program that signs counts with every key that has been the primary since its last word', async () => {
  const { agent, post } = await synced(addApplication, { signs: true });
  await post('keys');
  await agent.level();
  const late = { ...agent.word };
  expect([await post('keys/2/promote'), await post('keys/1/disable'), await post('keys/1/promote')]).toEqual([
    '200',
    '409 holders_behind',
    '200',
  ]);
  await agent.call({}, late);
  expect(await post('keys/2/disable')).toBe('409 holders_behind');
  await agent.level();
  await agent.call({}, late);
  expect(await post('keys/2/disable')).toBe('200');
});

test('a word from before a key was enabled again does not count for it', async () => {
  const { agent, post } = await synced();
  await post('keys');
  await agent.level();
  await post('keys/2/disable');
  await post('keys/2/enable');
  await agent.call();
  expect(await post('keys/2/promote')).toBe('409 holders_behind');
  await agent.level();
  expect(await post('keys/2/promote')).toBe('200');
});

test("a program's word never lifts needs_import, and no signer joins while a receiver relies on the second signature", async () => {
  const { api, path, agent, runAt } = await synced((api) =>
    addPortal(api, { secret: 'issued by the other side' }),
  );
  await api.put(`${path}/rotation-policy`, { promoteAfterSeconds: 0 });
  await api.post(`${path}/keys`);
  await agent.level();
  await runAt(1);
  expect((await api.get(path)).nextStep.blockedBy).toBe('needs_import');

  const webhook = await addWebhook(api);
  await api.put(`${webhook.path}/holders/receiver`, {});
  await api.post(`${webhook.path}/rotate`);
  expect(await program(api, webhook, { signs: true }).outcome()).toBe('409 holders_behind');
});

test('a call that changes nothing takes no change lock, and those of one moment share a change', async () => {
  const { api, sql, path, owner, caller, agent, waiting } = await synced();
  const agents = await Promise.all(
    Array.from({ length: 30 }, (_, n) => program(caller.api, owner, { holder: `a${n}` }).level()),
  );
  const answers = Promise.all(agents.map((each) => each.call({ waitSeconds: 30 })));
  await waiting(30);
  await expect
    .poll(
      async () =>
        (await sql('SELECT FROM holders WHERE live_until > extract(epoch FROM seen_at) * 1000 + 30000'))
          .length,
    )
    .toBe(30);
  await api.post(`${path}/keys`);
  await answers;
  const deliveries = (await audited(api, 'key.deliver')).filter(({ details }) => details.versions[0] === 2);
  expect(deliveries.map(({ details }) => details.holders.length)).toEqual([30]);

  await agent.level();
  const locked = sql('SELECT pg_advisory_xact_lock(73800002), pg_sleep(3)').then(() => 'lock');
  await expect
    .poll(
      async () =>
        (
          await sql(
            `SELECT FROM pg_locks WHERE objid = 73800002 AND database = (SELECT oid FROM pg_database WHERE datname = current_database())`,
          )
        ).length,
    )
    .toBe(1);
  expect(await Promise.race([locked, agent.outcome()])).toBe('200');
  await locked;
});

test('a holder with a lease is forgotten once that has surely ended, downtime aside, or with its caller', async () => {
  const { api, app, owner, caller, agent, run, jump, states, post } = await synced(
    addApplication,
    { leaseSeconds: 60 },
    await machine(),
  );
  const names = async () => {
    await app.get(Leases).sweep();
    return (await holdersOf(api, owner)).map(({ name }) => name);
  };
  await post('rotate');
  await jump(DAY);
  await run(70 * SECOND);
  expect(await names()).toEqual(['agent']);
  await run(20 * SECOND);
  expect([await names(), await agent.outcome()]).toEqual([[], '409 holder_ended']);
  await run(SECOND);
  expect(await states()).toEqual(['retiring', 'primary']);

  await program(caller.api, owner, { holder: 'pod', leaseSeconds: 60 }).level();
  await program(caller.api, owner, { holder: 'server' }).level();
  await api.delete(`/v1/callers/${caller.name}`);
  expect(await names()).toEqual(['server']);
});

test('an owner has at most 1,000 holders', async () => {
  const { api, sql, path, owner, caller } = await synced();
  await sql(
    `INSERT INTO holders SELECT (jsonb_populate_record(holders, jsonb_build_object('name', 'copy' || n))).* FROM holders, generate_series(1, 998) AS n`,
  );
  const outcomes = await Promise.all(
    ['a', 'b'].map((holder) => program(caller.api, owner, { holder }).outcome()),
  );
  expect([outcomes.sort(), await api.outcome('PUT', `${path}/holders/c`, {})]).toEqual([
    ['200', '409 too_many_holders'],
    '409 too_many_holders',
  ]);
});

test('no delivery leaves out a damaged key, whose last copy may be in the file', async () => {
  const { sql, agent, post } = await synced();
  await post('keys');
  await sql('UPDATE keys SET sealed = set_byte(sealed, 30, get_byte(sealed, 30) # 1) WHERE version = 1');
  expect(await agent.outcome()).toBe('503 unreadable_key');
});

async function restored({ api, clock }, between) {
  const [file, database] = [join(scratchFolder(), 'backup'), await createDatabase()];
  await cliFor(api).output(['backup', file]);
  await between();
  expect((await keyloft(['restore', file], outside(database)).ended).status).toBe(0);
  return steppedNode({ database, clock });
}

test('after a restore that lost nothing, a holder simply goes on', async () => {
  const before = await synced();
  const { api } = await restored(before, () => undefined);
  const agent = await program(api.as(before.caller.apiKey), before.owner, before.agent.word).level();
  expect(agent.word.has).toEqual(before.agent.word.has);
});

test('after a restore, no key is promoted, disabled or runs out before a program has called again', async () => {
  const before = await synced(addApplication, { signs: true });
  const { path, agent, post } = before;
  await post('keys');
  await post('keys');
  await agent.level();
  await post('keys/2/promote', { graceSeconds: 3650 * 86_400 });
  await agent.level();
  const { api } = await restored(before, () => undefined);
  const outcomes = async () => [
    (await api.get(`${path}/keys`)).items[0].retireAt !== null,
    ...(await api.get(`${path}/keys`)).items
      .filter(({ state }) => state !== 'primary')
      .flatMap(({ actions }) => [actions.promote.outcome, actions.disable.outcome]),
  ];
  expect(await outcomes()).toEqual([false, ...Array(4).fill('needs_force')]);
  await program(api.as(before.caller.apiKey), before.owner, agent.word).level();
  expect(await outcomes()).toEqual([true, ...Array(4).fill('allowed')]);
});

test.each(['rotate', 'keys/2/disable'])(
  'after a restore that lost a %s, a holder keeps its keys until a person accepts',
  async (lost) => {
    const before = await synced();
    const { path, owner, caller } = before;
    await before.post('keys');
    const { api } = await restored(before, async () => {
      await before.post(lost, lost === 'rotate' ? { disableOthers: true } : {});
      await before.agent.level();
    });
    // The version and the revision both move on, and must not be taken for the lost ones.
    await api.post(`${path}/keys`);
    const agent = program(api.as(caller.apiKey), owner, before.agent.word);
    expect([await agent.outcome(), await api.outcome('POST', `${path}/keys/3/promote`)]).toEqual([
      '409 history_lost',
      '409 holders_behind',
    ]);
    expect(await holdersOf(api, owner)).toMatchObject([
      { ahead: true, error: expect.stringContaining('restore') },
    ]);
    await api.post(`${path}/holders/agent/accept`);
    expect((await agent.call()).body.owners[0].goBack).toBe(true);
    agent.apply();
    await agent.level();
    expect(await holdersOf(api, owner)).toMatchObject([{ ahead: false, error: null, has: [1, 2, 3] }]);
  },
);

test('a deleted owner ends a waiting call, and a new one of the same name is not taken for it', async () => {
  const { api, path, name, agent, waiting } = await synced();
  const outcome = agent.outcome({ waitSeconds: 30 });
  await waiting(1);
  await api.delete(path);
  expect(await outcome).toBe('404 not_found');
  await addApplication(api, { name });
  expect(await agent.outcome()).toBe('409 history_lost');
});

test('a node that stops answers its waiting calls at once', async () => {
  const { agent, stop, waiting } = await synced();
  const answer = agent.call({ waitSeconds: 45 });
  await waiting(1);
  await stop();
  expect((await answer).body.owners).toEqual([]);
});
