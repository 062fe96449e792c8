import { expect, test } from 'vitest';
import { nodeForFile, SECOND } from '../../support/node.js';
import { addCaller, addPortal } from '../../support/owners.js';

const node = nodeForFile();

async function limitedTo(ratePerSecond) {
  const { path } = await addPortal(node.api);
  const { api } = await addCaller(node.api, ['sign'], '*', { ratePerSecond });
  /** The seconds to wait, or 0 if the request passed */
  return async (items?) => {
    const input = { user: 'u' };
    const { status, headers } = await (items
      ? api.call('POST', `${path}/sign/batch`, { items: Array(items).fill(input) })
      : api.call('POST', `${path}/sign`, input));
    return status === 200 ? 0 : status === 429 && Number(headers.get('retry-after'));
  };
}

test('a caller gets its rate and no more, whatever others do', async () => {
  const [send, other] = [await limitedTo(2), await limitedTo(2)];
  expect([await send(), await send(), await send(), await other()]).toEqual([0, 0, 1, 0]);
  node.clock.advance(SECOND / 2);
  expect([await send(), await send()]).toEqual([0, 1]);
  node.clock.advance(100 * SECOND);
  expect([await send(), await send(), await send()]).toEqual([0, 0, 1]);
});

test('a batch counts its items, and a refused one counts nothing', async () => {
  const send = await limitedTo(10);
  expect([await send(7), await send(4), await send(3), await send()]).toEqual([0, 1, 0, 1]);
});

test('a batch above the rate passes after the wait that it was told', async () => {
  const send = await limitedTo(10);
  expect(await send(100)).toBe(9);
  node.clock.advance(9 * SECOND);
  expect([await send(100), await send()]).toEqual([0, 1]);
});

test('what is saved up for a large batch cannot be spent on single requests', async () => {
  const send = await limitedTo(2);
  await send(100);
  node.clock.advance(6 * SECOND);
  expect([await send(), await send(), await send()]).toEqual([0, 0, 1]);
});
