import fc from 'fast-check';
import { expect, test } from 'vitest';
import { TallyTable } from '../../../src/core/usage/tally-table.js';

const use = fc.tuple(
  // Some of these share a bucket.
  fc.constantFrom(1, 2, 10, 2 ** 17 + 1, 2 ** 18 + 1, 2 ** 31 - 1),
  fc.constantFrom(1, 2),
  fc.constantFrom('shop', 'blog'),
  fc.constantFrom(499_378, 499_379),
  fc.constantFrom('signed', 'verified', 'refused'),
  fc.integer({ min: 1.7e12, max: 1.8e12 }),
);

test('the table holds what a plain count of the uses gives, also after it was cleared', () => {
  const table = new TallyTable();
  fc.assert(
    fc.property(fc.array(use, { maxLength: 200, size: 'max' }), (uses) => {
      table.clear();
      const expected = {};
      for (const [owner, version, caller, hour, kind, now] of uses) {
        table.add(owner, version, caller, hour, kind, now);
        const tally = ((expected[owner] ??= {})[[version, caller, hour]] ??= {
          ...{ version, caller, hour },
          ...{ signed: 0, verified: 0, refused: 0, lastUsedAt: 0, lastRefusedAt: 0 },
        });
        const time = kind === 'refused' ? 'lastRefusedAt' : 'lastUsedAt';
        tally[kind]++;
        tally[time] = Math.max(tally[time], now);
      }
      expect([...table.owners()]).toEqual(Object.keys(expected).map(Number));
      for (const owner of table.owners())
        expect(table.of(owner).toReversed()).toEqual(Object.values(expected[owner]));
    }),
  );
});
