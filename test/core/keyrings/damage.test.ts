import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { Keysets } from '../../../src/platform/sealing/keysets.js';
import { nodeForTest } from '../../support/node.js';
import { addPortal, concernsOf, KINDS } from '../../support/owners.js';
import { portalToken } from '../../support/reference.js';
import { steppedNode } from '../../support/schedule.js';

const flip = (version) =>
  `UPDATE keys SET sealed = set_bit(sealed, 200, 1 - get_bit(sealed, 200)) WHERE version = ${version}`;

test.each(KINDS)(
  '$kind: the log, the view, the concerns and explain all say that a key is damaged',
  async ({ add, fields }) => {
    const first = await nodeForTest();
    const { path, label, sign } = await add(first.api);
    const good = { ...fields, token: (await sign(fields)).token };
    await first.stop();
    await first.sql(flip(1));

    const { api, logs } = await nodeForTest({ database: first.database });
    // No request has touched the owner yet.
    await expect
      .poll(() => concernsOf(api))
      .toMatchObject([{ code: 'damaged_key', severity: 'urgent', target: label }]);
    expect(logs.map((line) => JSON.parse(line))).toContainEqual(
      expect.objectContaining({ level: 'error', owner: label, version: 1 }),
    );
    expect((await api.get(`${path}/keys`)).items).toMatchObject([{ state: 'primary', damaged: true }]);
    expect(await api.post(`${path}/explain`, good)).toMatchObject({
      code: 'bad_signature',
      causes: [{ code: 'key_damaged' }],
      summary: expect.stringContaining('key 1 is damaged'),
    });

    await first.sql(flip(1));
    expect((await api.get(`${path}/keys`)).items[0].damaged).toBe(false);
    await expect.poll(() => concernsOf(api)).toEqual([]);
    await expect.poll(async () => (await api.post(`${path}/verify`, good)).valid).toBe(true);
  },
);

test("finding the damage does not cost a node its good copy, and the remedy brings the key's tokens back", async () => {
  const { api, sql } = await nodeForTest();
  const portal = await addPortal(api, { secret: 'kept by OXOMI' });
  const good = { user: 'u', token: portalToken('kept by OXOMI', '12345u20807') };
  await sql(flip(1));
  await api.get(`${portal.path}/keys`);
  await expect.poll(() => concernsOf(api)).toHaveLength(1);
  expect(await portal.fate(good)).toBe('valid');

  await api.post(`${portal.path}/keys`, { secret: 'kept by OXOMI' });
  await api.post(`${portal.path}/keys/2/promote`);
  await api.post(`${portal.path}/keys/1/disable`, { force: true });
  expect(await portal.verify(good)).toMatchObject({ valid: true, keyVersion: 2 });
  await api.delete(`${portal.path}/keys/1`);
  expect(await concernsOf(api)).toEqual([]);
});

test('neither a policy nor a person promotes a damaged key', async () => {
  const { api, sql, runAt } = await steppedNode();
  const { path, states } = await addPortal(api);
  await api.put(`${path}/rotation-policy`, { stageEverySeconds: 60, promoteAfterSeconds: 60 });
  await runAt(1);
  await sql(flip(2));
  await runAt(2);
  expect((await api.get(path)).nextStep).toMatchObject({ blockedBy: 'damaged_key' });
  expect(await api.outcome('POST', `${path}/keys/2/promote`)).toBe('409 invalid_state');
  expect(await states()).toEqual(['primary', 'staged']);
});

test('destroying a damaged key seals nothing that the writer of its row can predict', async () => {
  const { api, app, sql } = await nodeForTest();
  const { path, label } = await addPortal(api);
  await api.post(`${path}/rotate`, { disableOthers: true });
  const sealer = await app.get(Keysets).sealer({ query: sql });
  const sealedAfterDestroying = async () => {
    await sql(`UPDATE keys SET sealed = 'chosen', state = 'disabled' WHERE version = 1`);
    await api.delete(`${path}/keys/1`);
    const [{ sealed }] = await sql('SELECT sealed FROM keys WHERE version = 1');
    return sealer.open(`keyloft digest ${label} 1 1`, sealed).toString('hex');
  };
  expect(await sealedAfterDestroying()).not.toBe(await sealedAfterDestroying());
});

test.each(['destroye\\u0064', 'x","",null],[1,"destroyed', 'Destroyed'])(
  "the state %s does not bring a destroyed key's digest to life",
  async (state) => {
    const first = await nodeForTest();
    const { path } = await addPortal(first.api, { secret: 'known' });
    await first.api.post(`${path}/rotate`, { disableOthers: true });
    await first.api.delete(`${path}/keys/1`);
    await first.stop();
    await first.sql('ALTER TABLE keys DROP CONSTRAINT keys_state_check');
    await first.sql('UPDATE keys SET state = $1 WHERE version = 1', [state]);

    const { api } = await nodeForTest({ database: first.database });
    const token = portalToken(createHash('sha256').update('known').digest(), '12345u20807');
    expect(await api.post(`${path}/verify`, { token, user: 'u' })).toEqual({
      valid: false,
      code: 'bad_signature',
    });
  },
);
