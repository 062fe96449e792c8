import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ChildSet } from '../../../src/core/owners/child-set.js';
import { nodeForTest } from '../../support/node.js';
import { addComponent } from '../../support/owners.js';

test("an owner's rows read like a Map, packed or not", () => {
  const key = fc.stringMatching(/^[ab.]{1,3}$/);
  const value = fc.option(fc.constantFrom('', 'a', 'x'.repeat(1500)));
  const property = fc.property(
    fc.boolean(),
    fc.array(fc.tuple(key, value), { maxLength: 40 }),
    (keepParsed, steps) => {
      const [rows, model] = [new ChildSet({ parse: (text) => text, keepParsed }), new Map()];
      for (const [name, text] of steps) {
        expect(rows.get(name)).toBe(model.get(name));
        rows.delete(name);
        model.delete(name);
        if (text === null) continue;
        rows.add(`\n${name}\t${text}`);
        model.set(name, text);
      }
      const acrossRows = [...model].flatMap(([name, text]) =>
        [...model.keys()].map((next) => `${name}\t${text}\n${next}`),
      );
      const asked = ['', ...steps.map(([name]) => name), ...acrossRows];
      expect(asked.map((name) => rows.get(name))).toEqual(asked.map((name) => model.get(name)));
    },
  );
  fc.assert(property);
});

test('a node loads every instance, also where one owner spans several pages', async () => {
  const first = await nodeForTest();
  const components = [await addComponent(first.api), await addComponent(first.api)];
  await first.sql(
    `INSERT INTO instances SELECT 1 + n / 40001, n || '.example', lpad(n::text, 44, '0'), '{}', false FROM generate_series(1, 40010) n`,
  );
  await first.stop();
  const { api } = await nodeForTest({ database: first.database });
  for (let start = 1; start <= 40_001; start += 1000) {
    const numbers = Array.from({ length: start > 40_000 ? 10 : 1000 }, (_, index) => start + index);
    const { results } = await api.post(`${components[Number(start > 40_000)].path}/sign/batch`, {
      items: numbers.map((n) => ({ siteDomain: `${n}.example` })),
    });
    expect(results.map(({ instanceId }) => Number(instanceId))).toEqual(numbers);
  }
});
