import { expect, test } from 'vitest';
import { nodeForFile } from '../../support/node.js';
import { addPortal } from '../../support/owners.js';

const node = nodeForFile();

test.each([
  ['by this version', 'SELECT 1'],
  ['by version 0.1.0', 'UPDATE keys SET digest_bucket = NULL'],
])(
  'a secret destroyed long ago %s still cannot come back, also after a root key rotation',
  async (_by, sql) => {
    const { path } = await addPortal(node.api, { secret: 'the first' });
    for (const version of [1, 2, 3]) {
      await node.api.post(`${path}/rotate`, { secret: `after ${version}`, disableOthers: true });
      await node.api.delete(`${path}/keys/${version}`);
    }
    await node.sql(sql);
    await node.api.post('/v1/root-key/rotate');
    const outcomes = [await node.api.outcome('POST', `${path}/keys`, { secret: 'the first' })];
    for (const route of ['1/enable', '1/reveal', '9/enable'])
      outcomes.push(await node.api.outcome('POST', `${path}/keys/${route}`));
    expect(outcomes).toEqual([
      '409 destroyed_secret',
      '409 invalid_state',
      '409 invalid_state',
      '404 not_found',
    ]);

    const page = async (query) => {
      const { items, next } = await node.api.get(`${path}/keys?${query}`);
      return [items.map(({ version }) => version), next];
    };
    expect([
      await page('limit=2'),
      await page('limit=2&after=2'),
      await page('q=prim'),
      await page('after=99999999999'),
    ]).toEqual([
      [[1, 2], '2'],
      [[3, 4], null],
      [[4], null],
      [[], null],
    ]);
  },
);
