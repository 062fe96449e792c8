import { expect, test } from 'vitest';
import { ROOT_KEY } from '../../support/api.js';
import { createDatabase } from '../../support/database.js';
import { addCaller, KINDS } from '../../support/owners.js';
import { outside, serve } from '../../support/processes.js';

const NEW_ROOT_KEY = Buffer.alloc(32, 'new').toString('base64');

test('50 rotations of each kind and a root key rotation fail no request, and usage equals the traffic', async () => {
  const database = await createDatabase();
  await (await serve(outside(database))).stop();
  const node = await serve(outside(database, { KEYLOFT_ROOT_KEY: `${NEW_ROOT_KEY},${ROOT_KEY}` }));
  const { api: service } = await addCaller(node.api, ['sign', 'verify']);
  const owners = await Promise.all(
    KINDS.map(async ({ add, fields }) => ({ ...(await add(node.api)), fields, sent: [], newest: 0 })),
  );

  let running = true;
  const traffic = owners.map(async (owner) => {
    for (let count = 0; running && count < 100_000; count++) {
      const { token, keyVersion } = await service.post(`${owner.path}/sign`, owner.fields);
      expect(await service.post(`${owner.path}/verify`, { ...owner.fields, token })).toMatchObject({
        valid: true,
        keyVersion,
      });
      owner.sent[keyVersion - 1] = (owner.sent[keyVersion - 1] ?? 0) + 1;
      owner.newest = keyVersion;
    }
  });
  const rotations = owners.map(async (owner) => {
    // As an admin would, wait until traffic has moved before the old key goes.
    const moved = (version) => expect.poll(() => owner.newest, { interval: 2 }).toBe(version);
    await moved(1);
    for (let old = 1; old <= 50; old++) {
      await node.api.post(`${owner.path}/rotate`, { expectedPrimary: old });
      await moved(old + 1);
      await node.api.post(`${owner.path}/keys/${old}/disable`, { force: true });
      await node.api.delete(`${owner.path}/keys/${old}`);
      if (old === 25 && owner === owners[0]) await node.api.post('/v1/root-key/rotate');
    }
  });
  await Promise.all([...traffic, Promise.all(rotations).finally(() => (running = false))]);
  await node.stop();

  const { api } = await serve(outside(database, { KEYLOFT_ROOT_KEY: NEW_ROOT_KEY }));
  for (const { path, sent } of owners) {
    const { items } = await api.get(`${path}/keys`);
    expect(items.map(({ usage }) => [usage.signed, usage.verified, usage.refused])).toEqual(
      sent.map((count) => [count, count, 0]),
    );
    expect(items).toHaveLength(51);
  }
  expect((await api.get('/v1/audit/verify')).valid).toBe(true);
});
