import fc from 'fast-check';
import { expect, test } from 'vitest';
import { inScope, Scope } from '../../src/formats/scope.js';
import { nodeForFile } from '../support/node.js';

const node = nodeForFile();

const KINDS = ['portals', 'issuers'];
// One name begins another, one is a kind's, and `_` is a wildcard in LIKE.
const NAMES = ['shop', 'shop2', 'Shop', 's_op', 'portals'];
const OWNERS = KINDS.flatMap((kind) => NAMES.map((name) => ({ kind, name, label: `${kind}/${name}` })));
const PATTERNS = [
  '*',
  'webhooks/shop',
  ...KINDS.map((kind) => `${kind}/*`),
  ...OWNERS.map(({ label }) => label),
  ...['*', ...KINDS].flatMap((kind) => ['s*', 's_*', 'shop*', 'shop2*'].map((prefix) => `${kind}/${prefix}`)),
];

test('a scope holds the same owners in memory and in SQL', async () => {
  const matching = async (condition, ...parameters) =>
    (
      await node.sql(
        `SELECT label FROM jsonb_to_recordset($1) AS owners (kind text, name text, label text) WHERE ${condition}`,
        [JSON.stringify(OWNERS), ...parameters],
      )
    ).map(({ label }) => label);
  await fc.assert(
    fc.asyncProperty(fc.array(fc.constantFrom(...PATTERNS), { maxLength: 4 }), async (patterns) => {
      const scope = new Scope(patterns);
      const expected = OWNERS.filter(({ label }) =>
        patterns.some((on) => new RegExp(`^${on.replaceAll('*', '.*')}$`).test(label)),
      );
      const labels = expected.map(({ label }) => label);
      expect(OWNERS.filter(({ kind, name }) => scope.has(kind, name))).toEqual(expected);
      expect(await matching(inScope('$2'), scope.toSql(KINDS))).toEqual(labels);
      expect(
        await matching(`kind = $3 AND ${inScope('$2', '$3')}`, scope.toSql(['portals']), 'portals'),
      ).toEqual(labels.filter((label) => label.startsWith('portals/')));
      expect(scope.hasSome('portals')).toBe(expected.some(({ kind }) => kind === 'portals'));
    }),
    { numRuns: 150 },
  );
});

test('listing a few named owners reads no others', async () => {
  await node.sql(
    `INSERT INTO owners (kind, name, settings, last_version, created_at) SELECT 'portals', 'p' || n, '{"portalId": "1"}', 0, now() FROM generate_series(1, 3000) AS n;
     ANALYZE owners`,
  );
  const plan = await node.sql(
    `EXPLAIN SELECT * FROM owners WHERE kind = $1 AND ${inScope('$2', '$1')} ORDER BY name LIMIT 101`,
    ['portals', new Scope(['portals/p7']).toSql(['portals'])],
  );
  expect(JSON.stringify(plan)).toMatch(/Index Cond: [^"]*name = ANY/);
});
