import { setTimeout as sleep } from 'node:timers/promises';
import { DataSource } from 'typeorm';
import { expect, test } from 'vitest';
import { requireCapability } from '../../../src/platform/cluster/upgrades.js';
import { createDatabase, query } from '../../support/database.js';
import { nodeForTest } from '../../support/node.js';
import { addIssuer, addPortal } from '../../support/owners.js';
import { outside } from '../../support/processes.js';
import { released } from '../../support/released-nodes.js';

// Today's version stores nothing that 0.2.0 would misread, so a made-up capability stands for that.
const MISREAD = {
  '0.1.0': ({ api }) => addIssuer(api),
  '0.2.0': ({ app }) =>
    app.get(DataSource).transaction(async (sql) => {
      await sql.query(
        `UPDATE nodes SET capabilities = capabilities || '{later}' WHERE capabilities IS NOT NULL`,
      );
      await requireCapability(sql, 'later');
    }),
};

test.for(Object.keys(MISREAD))(
  'a node of %s that is frozen while something it would misread is stored cannot wake and act',
  { timeout: 400_000 },
  async (version, context) => {
    const database = await createDatabase();
    const settings = outside(database, { KEYLOFT_MAX_STALENESS_SECONDS: '5' });
    const old = await (await released(version, context)).serve(settings);
    const { path } = await addPortal(old.api);
    const node = await nodeForTest({ database });
    const sign = () => old.api.outcome('POST', `${path}/sign`, { user: 'ada' });
    const row = async () =>
      (
        await query(database, 'SELECT seen_at, stale_at > now() AS live FROM nodes WHERE url = $1', [old.url])
      )[0];
    const freeze = async () => {
      old.child.kill('SIGSTOP');
      await expect.poll(row).toMatchObject({ live: false });
    };

    // A freeze alone does it no harm.
    await freeze();
    old.child.kill('SIGCONT');
    await expect.poll(row).toMatchObject({ live: true });
    await expect.poll(sign).toBe('200');
    await expect(MISREAD[version](node)).rejects.toThrow(`version ${version}). Replace them first`);

    await freeze();
    await MISREAD[version](node);
    const stored = () => query(database, 'SELECT (SELECT count(*) FROM keys) AS keys, count(*) FROM changes');
    const before = [await row(), await stored()];
    const waiting = [sign(), old.api.outcome('POST', `${path}/rotate`)];
    old.child.kill('SIGCONT');
    const outcomes = await Promise.all(waiting);
    // Long enough for several check-ins.
    for (let turn = 0; turn < 8; turn++, await sleep(500))
      outcomes.push(
        await sign(),
        await old.api.outcome('POST', `${path}/rotate`),
        await old.api.outcome('GET', '/readyz'),
      );
    expect(outcomes.filter((outcome) => !outcome.startsWith('503'))).toEqual([]);
    expect([await row(), await stored()]).toEqual(before);
    expect(old.output.stdout).toContain('Upgrade this node');
  },
);

// A stale node refuses changes by itself. This one still counts as current, so only the database stands in its way.
test('the database refuses the change of a 0.2.0 node that has not noticed yet', async (context) => {
  const database = await createDatabase();
  const old = await (await released('0.2.0', context)).serve(outside(database));
  const { path, sign } = await addPortal(old.api);
  const { sql } = await nodeForTest({ database });
  await old.api.post(`${path}/rotate`);
  await sql(`DROP TRIGGER older_node ON nodes; INSERT INTO required_capabilities VALUES ('later')`);
  expect(await old.api.outcome('POST', `${path}/rotate`)).toMatch(/^50/);
  await expect.poll(() => old.output.stdout).toContain('would misread (later)');
  expect([await sql('SELECT max(version) FROM keys'), await sign({ user: 'ada' })]).toMatchObject([
    [{ max: 2 }],
    { keyVersion: 2 },
  ]);
}, 400_000);
