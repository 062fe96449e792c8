import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished } from 'vitest';
import { apiAt } from './api.js';

/**
 * Signs at one node and verifies at another until the test ends, with a token from before too. As a balancer would, it
 * tries the next node when one that is being replaced takes no connection. Anything else is a failure.
 */
export function traffic(urls, apiKey, owners) {
  const state = { failures: [], replacing: undefined, rounds: 0 };
  let running = true;

  async function post(index, path, body) {
    const url = urls[index % urls.length];
    try {
      return await apiAt(url, apiKey).post(path, body);
    } catch (error) {
      if (url !== state.replacing || !['ECONNREFUSED', 'ECONNRESET'].includes(error.code)) throw error;
      return post(index + 1, path, body);
    }
  }

  async function round(index, { path, fields, proofOf, earlier }) {
    const signed = await post(index, `${path}/sign`, fields);
    for (const proof of [signed, earlier].map(proofOf)) {
      const verdict = await post(index + 1, `${path}/verify`, { ...fields, ...proof });
      if (verdict.valid !== true) throw new Error(JSON.stringify(verdict));
    }
  }

  const done = (async () => {
    for (; running; state.rounds++, await sleep(20))
      await Promise.all(
        owners.map((owner) =>
          round(state.rounds, owner).catch((error) => state.failures.push(`${owner.path}: ${error.message}`)),
        ),
      );
  })();
  const stop = () => ((running = false), done);
  onTestFinished(stop);

  /** Waits until every owner has been served some more times by every node. */
  const flows = async () => {
    const enough = state.rounds + 5 * urls.length;
    await expect.poll(() => state.rounds).toBeGreaterThan(enough);
  };
  return Object.assign(state, { flows, stop });
}
