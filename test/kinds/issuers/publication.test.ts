import { join } from 'node:path';
import { expect, test } from 'vitest';
import { cliFor } from '../../support/cli.js';
import { createDatabase } from '../../support/database.js';
import { DAY, HOUR, SECOND } from '../../support/node.js';
import { addIssuer, addPortal } from '../../support/owners.js';
import { keyloft, outside, scratchFolder } from '../../support/processes.js';
import { machine } from '../../support/schedule.js';

const MINUTE = 60 * SECOND;

/** A node that was cut off a while ago: its tokens have stopped, and its key sets have not. */
const cutOffNode = ({ sql }) =>
  sql(`INSERT INTO nodes (id, hostname, url, version, root_fingerprints, started_at, seen_at, stale_at, applied_seq, publishes_until)
    SELECT gen_random_uuid(), 'away', 'http://away', '0.3.0', '{}', now(), now() - interval '2 min', now() - interval '1 min',
      max(seq), now() + interval '40 min' FROM changes`);

const ageChanges = ({ sql }) => sql(`UPDATE changes SET at = at - interval '1 s'`);

test.each([0, 20])(
  'with publishAheadSeconds %d, no key signs while a node that may serve the key set lacks it',
  async (publishAheadSeconds) => {
    const node = await machine();
    const { path, states } = await addIssuer(node.api, { publishAheadSeconds });
    await cutOffNode(node);
    await node.api.post(`${path}/rotate`);
    await ageChanges(node);
    for (let tick = 0; tick < 6; tick++) await node.jump(5 * SECOND);
    expect([await states(), await node.api.outcome('POST', `${path}/keys/2/promote`)]).toEqual([
      ['primary', 'staged'],
      '409 not_published_yet',
    ]);
    expect((await node.api.get(path)).nextStep.detail).toContain('is cut off');

    // The node may have served its old key set until just now, so the whole wait is still to come.
    await node.sql(`DELETE FROM nodes WHERE hostname = 'away'`);
    for (let tick = 0; tick < 3; tick++) await node.jump(5 * SECOND);
    expect((await states())[1]).toBe(publishAheadSeconds === 0 ? 'primary' : 'staged');
    await node.jump(5 * SECOND);
    expect((await states())[1]).toBe('primary');
  },
);

test('a node that still publishes a leaked key pair has not confirmed, though it serves no tokens', async () => {
  const node = await machine();
  const [issuer, portal] = [await addIssuer(node.api), await addPortal(node.api)];
  await cutOffNode(node);
  const unconfirmed = async (method, path, body?) =>
    (await node.api.call(method, path, body)).headers.get('keyloft-unconfirmed-nodes');
  expect([
    await unconfirmed('POST', `${portal.path}/rotate`, { disableOthers: true }),
    await unconfirmed('POST', `${issuer.path}/rotate`, { disableOthers: true }),
    await unconfirmed('DELETE', `${issuer.path}?force=true`),
  ]).toEqual(['0', '1', '1']);
});

test('time in which Keyloft was down does not count as publication', async () => {
  const node = await machine();
  const { path, states } = await addIssuer(node.api);
  await node.api.post(`${path}/rotate`);
  await node.run(20 * MINUTE);
  await node.jump(DAY);
  await node.run(39 * MINUTE);
  expect(await states()).toEqual(['primary', 'staged']);
  await node.run(MINUTE);
  expect(await states()).toEqual(['retiring', 'primary']);
});

test('after a restore, a staged key waits its whole time again', async () => {
  const before = await machine();
  const { path } = await addIssuer(before.api);
  await before.api.post(`${path}/rotate`);
  await before.run(59 * MINUTE);
  const [file, database] = [join(scratchFolder(), 'backup'), await createDatabase()];
  await cliFor(before.api).output(['backup', file]);
  await before.stop();
  expect((await keyloft(['restore', file], outside(database)).ended).status).toBe(0);

  const node = await machine({ database, time: { now: before.time.now + DAY } });
  const signer = async () => (await node.api.post(`${path}/sign`)).keyVersion;
  await node.run(58 * MINUTE);
  expect(await signer()).toBe(1);
  await node.run(2 * HOUR);
  expect(await signer()).toBe(2);
});
