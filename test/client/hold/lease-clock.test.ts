import { expect, test } from 'vitest';
import { LeaseClock } from '../../../src/client/hold/lease-clock.js';

test.each([
  ['nothing happens', [[5000, 5000, 5000]], 5000],
  ['the wall clock is set back', [[5000, -60_000, 5000]], 5000],
  ['the machine sleeps', [[10, 60_010, 60_010]], 60_010],
  ['it sleeps, and its wall clock misses that', [[2000, 2000, 62_000]], 62_000],
  ['it sleeps, and wakes with an earlier time', [[10, -5000, 60_010]], 60_010],
  ['it is paused, which only the wall clock shows', [[10, 60_010, 10]], 60_010],
  [
    'the wall clock is set back, and later the machine is paused',
    [
      [10, -90_000, 10],
      [10, 60_010, 10],
    ],
    60_020,
  ],
  [
    'the clocks only round differently',
    Array(1000)
      .fill([
        [0.5, 1, 0],
        [0.5, 0, 1],
      ])
      .flat(),
    1000,
  ],
])('a lease ages by the real time when %s', (_name, steps, elapsed) => {
  const times = [7, 1.8e12, 90_000];
  const clock = new LeaseClock({ steady: () => times[0], wall: () => times[1], uptime: () => times[2] });
  const start = clock.now();
  for (const step of steps) {
    step.forEach((ms, index) => (times[index] += ms));
    clock.now();
  }
  expect(clock.now() - start).toBe(elapsed);
});
