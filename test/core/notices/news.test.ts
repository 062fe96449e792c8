import { expect, test } from 'vitest';
import { DAY, SECOND } from '../../support/node.js';
import { notifying } from './notifying.js';

/** `at` makes callers `from` to `to` the ones that expire soon, and returns the totals of the notices that follow. */
async function expiring() {
  const node = await notifying();
  await node.sql(`INSERT INTO callers (name, grants, key_hash, mac, created_at)
    SELECT 'c' || n, '[]', n::text::bytea, '', now() FROM generate_series(1, 3200) n`);
  const at = async (from, to, ms = 30 * SECOND) => {
    await node.sql(
      `UPDATE callers SET expires_at = CASE WHEN substr(name, 2)::int BETWEEN $1 AND $2
         THEN now() + interval '13 days' + substr(name, 2)::int * interval '1 second' END WHERE name <> 'admin'`,
      [from, to],
    );
    return (await node.after(ms)).map(({ total }) => total);
  };
  return { ...node, at };
}

test('past 1,000 concerns of a code, only a further thousand or a further week is news', async () => {
  const { at } = await expiring();
  expect(await at(1, 2500)).toEqual([2500]);
  expect(await at(11, 2500), 'ten are dealt with').toEqual([]);
  expect(await at(1, 2500), 'the same ten are listed again').toEqual([]);
  expect(await at(1, 2000), 'down to a lower thousand').toEqual([]);
  expect(await at(1, 2001), 'and up again').toEqual([]);
  expect(await at(1, 3001)).toEqual([3001]);
  expect(await at(1, 3001, 7 * DAY - 60 * SECOND)).toEqual([]);
  expect(await at(1, 3001, 90 * SECOND)).toEqual([3001]);
});

test('a count that hovers about 1,000 is told once, and a crowd that comes back is news', async () => {
  const { at } = await expiring();
  expect(await at(1, 1001)).toEqual([1001]);
  expect([await at(1, 1000), await at(1, 1001), await at(1, 1000)]).toEqual([[], [], []]);
  expect(await at(2, 1001), 'the one that no notice has listed').toEqual([1]);
  expect(await at(2, 10)).toEqual([]);
  expect(await at(1, 1001)).toEqual([1001]);
});

test('the first urgent concern in a crowd is news', async () => {
  const { sql, after, clock } = await notifying();
  await sql(
    `INSERT INTO callers (name, grants, key_hash, mac, created_at, previous_key_hash, previous_key_used_at, previous_key_expires_at)
     SELECT 'c' || n, '[]', n::text::bytea, '', $1, ('p' || n)::bytea, $1, $1::timestamptz + interval '1 day' FROM generate_series(1, 1100) n`,
    [new Date(clock.now())],
  );
  expect(await after(30 * SECOND)).toMatchObject([{ total: 1100 }]);
  await sql(`UPDATE callers SET previous_key_expires_at = now() + interval '30 minutes' WHERE name = 'c7'`);
  const [notice] = await after(30 * SECOND);
  expect(notice.concerns[0]).toMatchObject({ target: 'callers/c7', severity: 'urgent' });
  expect(await after(30 * SECOND)).toEqual([]);
});
