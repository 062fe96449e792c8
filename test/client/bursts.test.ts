import { json } from 'node:stream/consumers';
import { setImmediate } from 'node:timers/promises';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Backlog } from '../../src/client/http/backlog.js';
import { Keyloft } from '../../src/client/index.js';
import { listening } from '../support/relay.js';

const times = (count, call) => Array.from({ length: count }, (_, index) => call(index));

/** A backlog whose requests the test answers, on a clock that the test moves. */
function rig() {
  const [sent, fates, clock] = [[], [], { now: 0 }];
  const spy = vi.spyOn(performance, 'now').mockImplementation(() => clock.now);
  onTestFinished(() => spy.mockRestore());
  const backlog = new Backlog(
    ({ path, timeoutMs }, calls) =>
      new Promise((resolve, reject) => {
        const answer = (status = 200) => (
          calls.forEach((call) => call.resolve({ status })),
          resolve({ status })
        );
        sent.push({ path, timeoutMs, size: calls.length, answer, reject });
      }),
    queueMicrotask,
  );
  const add = (count, path = '/sign') => {
    for (let n = 0; n < count; n++)
      backlog.add({ path, timeoutMs: 5000 }, '{}').then(
        ({ status }) => fates.push(status),
        ({ name }) => fates.push(name),
      );
    return setImmediate();
  };
  const after = (ms, step) => ((clock.now += ms), sent.splice(0).forEach(step), setImmediate());
  return { sent, fates, add, after };
}

test('calls that wait behind healthy work keep their whole time-out, however long they wait', async () => {
  const { sent, fates, add, after } = rig();
  await add(12_000);
  for (let round = 0; round < 24; round++) {
    expect(sent).toMatchObject(times(2, () => ({ size: 250, timeoutMs: 5000 })));
    await after(2000, ({ answer }) => answer());
  }
  expect(fates).toEqual(times(12_000, () => 200));
});

test.each([
  ['is silent', ({ reject }) => reject(new DOMException('', 'TimeoutError'))],
  ['has a proxy that gives up on it', ({ answer }) => answer(504)],
])('when a node %s, waiting calls time out with those that were sent', async (_, fail) => {
  const { sent, fates, add, after } = rig();
  await add(3000);
  await after(5000, fail);
  expect([fates.length, fates.at(-1), sent]).toEqual([3000, 'TimeoutError', []]);
  await add(1);
  expect(sent).toMatchObject([{ timeoutMs: 5000 }]);
});

test('a slow node gets fewer calls at once, and more again when it is quick', async () => {
  const { sent, add, after } = rig();
  await add(12_000);
  await after(3000, ({ answer }) => answer());
  expect(sent[0].size).toBe(62);
  for (let round = 0; round < 8; round++) await after(10, ({ answer }) => answer());
  expect(sent[0].size).toBe(250);
});

test("one owner's burst does not hold up another's call, and many owners' bursts share one bound", async () => {
  const { sent, add, after } = rig();
  await add(3000);
  await add(1, '/other');
  expect(sent.at(-1).path).toBe('/other');
  await after(10, ({ answer }) => answer());
  await Promise.all(times(40, (owner) => add(250, `/${owner}`)));
  expect(sent).toHaveLength(4);
});

test.each([
  ['in batches', true, 500],
  ['one by one, after a proxy has refused their batches', false, 125],
])('a burst reaches a server a part at a time, %s', async (_, batches, most) => {
  const seen = { now: 0, most: 0 };
  const url = await listening(async (request, response) => {
    const { items } = await json(request);
    if (items && !batches) return response.writeHead(403).end();
    seen.most = Math.max(seen.most, (seen.now += items?.length ?? 1));
    setTimeout(() => {
      seen.now -= items?.length ?? 1;
      const verdict = { valid: true, keyVersion: 1 };
      response.setHeader('content-type', 'application/json');
      response.end(JSON.stringify(items ? { results: items.map(() => verdict) } : verdict));
    }, 50);
  });
  const shop = new Keyloft({ url, retries: 0, timeoutMs: 60_000 }).portal('shop');
  expect(await Promise.all(times(1000, () => shop.verify({ token: 'x' })))).toHaveLength(1000);
  expect(seen.most).toBeLessThanOrEqual(most);
});
