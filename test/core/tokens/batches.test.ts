import { describe, expect, test } from 'vitest';
import { runBatch } from '../../../src/core/tokens/batch.js';
import { TimeSlice } from '../../../src/platform/http/time-slice.js';
import { nodeForFile } from '../../support/node.js';
import { KINDS, withoutJti } from '../../support/owners.js';

const node = nodeForFile();

describe.each(KINDS)('$kind', ({ add, fields }) => {
  test('a batch answers in order, and a bad item stops no other', async () => {
    const owner = await add(node.api);
    const signed = await owner.sign(fields);
    const error = (text) => ({ code: 'invalid_request', detail: expect.stringContaining(text) });
    expect(
      withoutJti(
        await node.api.post(`${owner.path}/sign/batch`, {
          items: [fields, { ...fields, typo: 1 }, null, fields],
        }),
      ),
    ).toEqual({
      results: [withoutJti(signed), { error: error('typo') }, { error: error('object') }, withoutJti(signed)],
    });
    const good = { ...fields, token: signed.token };
    expect(
      await node.api.post(`${owner.path}/verify/batch`, {
        items: [{ ...fields, token: 5 }, { ...fields, token: 'x' }, good],
      }),
    ).toEqual({
      results: [
        { valid: false, error: error('token') },
        { valid: false, code: 'malformed' },
        await owner.verify(good),
      ],
    });
  });

  test('a batch holds up to 1,000 items', async () => {
    const { path } = await add(node.api);
    expect(
      (await node.api.post(`${path}/sign/batch`, { items: Array(1000).fill(fields) })).results,
    ).toHaveLength(1000);
    expect(await node.api.outcome('POST', `${path}/sign/batch`, { items: Array(1001).fill(fields) })).toBe(
      '400 invalid_request',
    );
    expect(await node.api.post(`${path}/verify/batch`, { items: [] })).toEqual({ results: [] });
  });
});

test('a costly batch lets other work run before it ends', async () => {
  const order = [];
  setImmediate(() => order.push('other'));
  const costly = (item) => {
    for (const end = performance.now() + 10; performance.now() < end;);
    return { done: order.push(item) };
  };
  await runBatch(
    ['first', 'second'],
    new TimeSlice({ socket: { writable: true } }),
    costly,
    {},
    () => undefined,
  );
  expect(order).toEqual(['first', 'other', 'second']);
});
