import { randomUUID } from 'node:crypto';
import { expect, test, vi } from 'vitest';
import { Changes } from '../../../src/core/changes/changes.js';
import { Leases } from '../../../src/core/holders/leases.js';
import { SyncRound } from '../../../src/core/holders/sync/round.js';
import { KeyloftError } from '../../../src/platform/errors/keyloft-error.js';
import { holdersOf, program, synced } from '../../support/holders.js';
import { SECOND } from '../../support/node.js';
import { addApplication, addCaller, addPortal } from '../../support/owners.js';
import { machine, steppedNode } from '../../support/schedule.js';

/** Holds up the next round, so that the calls which come meanwhile queue together. */
async function heldUp({ app, api, owner }) {
  const round = app.get(SyncRound);
  const run = round.run.bind(round);
  let open;
  const gate = new Promise((resolve) => (open = resolve));
  const rounds = vi.spyOn(round, 'run').mockImplementationOnce(async (turns) => {
    await gate;
    return run(turns);
  });
  const first = program(api, owner, { holder: 'first' }).call();
  await expect.poll(() => rounds.mock.calls.length).toBe(1);
  const release = () => {
    open();
    return first;
  };
  const roundOf = ({ name }) =>
    rounds.mock.calls.findIndex(([turns]) => turns.some(({ speaker }) => speaker.caller === name));
  return { release, roundOf };
}

const unknownOwners = (api, holder) =>
  api.outcome('POST', '/v1/sync', {
    process: randomUUID(),
    owners: Array.from({ length: 1000 }, (_, n) => ({ owner: `portals/none${n}`, holder })),
  });

test('rotate alone cannot get past needs_import by disabling a generated key and enabling it again', async () => {
  const { api } = await steppedNode();
  const { path, label } = await addPortal(api, { secret: 'issued by the other side' });
  await api.put(`${path}/holders/partner`, {});
  const rotator = (await addCaller(api, ['rotate'], label)).api;
  for (const route of ['keys', 'keys/2/disable', 'keys/2/enable']) await rotator.post(`${path}/${route}`);
  expect([
    await rotator.outcome('POST', `${path}/holders/partner/confirm`, { has: [1, 2] }),
    await rotator.outcome('POST', `${path}/keys/2/promote`),
  ]).toEqual(['409 needs_import', '409 needs_import']);
});

test.each([
  ['large calls', 1, (api, _owner, n) => unknownOwners(api, `flood${n}`)],
  ['calls under its name', 2, (api, owner) => program(api, owner).outcome()],
])("a holder does not wait behind all of another caller's %s", async (_what, round, flood) => {
  const node = await synced();
  const other = await addCaller(node.api, ['hold']);
  const { release, roundOf } = await heldUp(node);
  const flooding = Array.from({ length: 4 }, (_, n) => flood(other.api, node.owner, n));
  await node.waiting(5);
  const outcome = node.agent.outcome();
  await node.waiting(6);
  await Promise.all([release(), ...flooding]);
  expect(await outcome).toBe('200');
  expect(roundOf(node.caller)).toBeLessThanOrEqual(round);
});

test("a caller's queue is bounded, and another's is its own", async () => {
  const node = await synced();
  const other = await addCaller(node.api, ['hold']);
  const { release } = await heldUp(node);
  const flooding = [];
  for (let n = 0; n < 10; n++) {
    flooding.push(unknownOwners(other.api, `flood${n}`));
    await node.waiting(n + 2);
  }
  expect(await program(other.api, node.owner, { holder: 'more' }).outcome()).toBe('429 rate_limited');
  const served = node.agent.outcome();
  await node.waiting(12);
  await Promise.all([release(), ...flooding]);
  expect(await served).toBe('200');
});

test('a word that breaks the change fails only its own caller', async () => {
  const node = await synced();
  const { api, sql, owner, caller, agent } = node;
  await sql(`ALTER TABLE holders ADD CHECK (name <> 'broken')`);
  const other = await addCaller(api, ['hold']);
  const { release } = await heldUp(node);
  const outcomes = Promise.all([
    program(other.api, owner, { holder: 'broken' }).call(),
    program(caller.api, owner, { holder: 'sound' }).call(),
    agent.call(),
  ]);
  await node.waiting(4);
  await release();
  expect((await outcomes).map(({ status }) => status)).toEqual([500, 200, 200]);
});

test('while no change can be made, a lease is still renewed and no new secret leaves', async () => {
  const node = await synced(addApplication, { leaseSeconds: 60 });
  const { release } = await heldUp(node);
  const changes = vi
    .spyOn(node.app.get(Changes), 'run')
    .mockRejectedValue(new KeyloftError('unavailable', 'Too many changes are waiting.'));
  const other = program(node.caller.api, node.owner, { holder: 'new' });
  const outcomes = Promise.all([
    other.outcome(),
    program(node.api, node.owner, { holder: 'newer' }).outcome(),
    node.agent.outcome(),
  ]);
  await node.waiting(4);
  await release();
  expect([await outcomes, changes.mock.calls.length]).toEqual([
    ['503 unavailable', '503 unavailable', '200'],
    2,
  ]);
});

test('a shorter lease does not cut short one that a process may still be using', async () => {
  const { api, app, owner, caller, run } = await synced(
    addApplication,
    { leaseSeconds: 900 },
    await machine(),
  );
  await run(6 * SECOND);
  await program(caller.api, owner, { leaseSeconds: 1 }).level();
  const left = async (seconds) => {
    await run(seconds * SECOND);
    await app.get(Leases).sweep();
    return (await holdersOf(api, owner)).length;
  };
  expect([await left(800), await left(130)]).toEqual([1, 0]);
});

test('a revision that was never given does not freeze the record', async () => {
  const { api, owner, agent, post } = await synced();
  await agent.call({}, { revision: Number.MAX_SAFE_INTEGER, received: agent.word.revision });
  await post('keys');
  await agent.level();
  expect(await holdersOf(api, owner)).toMatchObject([{ has: [1, 2] }]);
});

test("a report's counts are bounded in sum, since an overflow would stop everyone's usage", async () => {
  const { agent } = await synced();
  const report = (length) => ({
    usage: { report: length, counts: Array.from({ length }, () => ({ code: 'valid', count: 1e10 })) },
  });
  expect([await agent.outcome({}, report(1)), await agent.outcome({}, report(2))]).toEqual([
    '200',
    '400 invalid_request',
  ]);
});

test('a list that is too long is refused before its items are read', async () => {
  const { agent } = await synced();
  const { body } = await agent.call({ owners: Array.from({ length: 1001 }, () => ({})) });
  expect(body.detail).toContain('no more than 1000');
});
