import { KeyloftError } from '../client-error.js';
import type { Schemas } from '../contract.js';
import { isNodeFault } from '../retries.js';
import type { Transport } from '../transport.js';
import type { Holding } from './holding.js';
import { leaseClock } from './lease-clock.js';

export interface Manner {
  process: string;
  waitSeconds: number;
  /** False if the program awaits the call */
  background: boolean;
  withUsage?: boolean;
  signal?: AbortSignal;
}

/**
 * Makes one sync call, and gives each holding its part of the answer. Resolves with whether anything was delivered or
 * refused. Rejects if the call failed as a whole, which the holdings have then been told.
 */
export async function exchange(api: Transport, holdings: Holding[], manner: Manner): Promise<boolean> {
  const { process, waitSeconds, background, withUsage, signal } = manner;
  const sentAt = leaseClock.now();
  const said = holdings.map((holding) => {
    const word = { ...holding.word(sentAt), usage: withUsage ? holding.tally.report() : undefined };
    return { holding, word, epoch: holding.epoch };
  });
  const body = { process, waitSeconds, owners: said.map(({ word }) => word) };
  let answer: Schemas['SyncAnswer'];
  try {
    answer = await api.json('sync', { body, waitMs: waitSeconds * 1000, signal, background });
  } catch (error) {
    if (!(error instanceof KeyloftError)) throw error;
    const [first] = said;
    if (first && said.length === 1 && !isNodeFault(error) && error.status !== 429) {
      if (first.epoch === first.holding.epoch) first.holding.refused(error);
      return true;
    }
    // One bad name spoils a whole call, and must not fail the other owners.
    if (said.length > 1 && ['invalid_request', 'too_large'].includes(error.code)) {
      const half = Math.ceil(holdings.length / 2);
      const parts = [holdings.slice(0, half), holdings.slice(half)];
      const outcomes = await Promise.allSettled(
        parts.map((part) => exchange(api, part, { ...manner, waitSeconds: 0 })),
      );
      for (const outcome of outcomes) if (outcome.status === 'rejected') throw outcome.reason;
      return true;
    }
    for (const holding of holdings) holding.failed(error);
    throw error;
  }

  const keyTimeLead = Date.parse(answer.now) - leaseClock.now();
  const deliveries = new Map(answer.owners.map((delivery) => [delivery.owner, delivery]));
  const refusals = new Map(answer.refusals.map((refusal) => [refusal.owner, refusal]));
  for (const { holding, word, epoch } of said) {
    const refusal = refusals.get(holding.owner);
    if (!refusal) holding.tally.acknowledge(word.usage);
    if (epoch !== holding.epoch) continue;
    if (refusal) holding.refused(new KeyloftError(refusal.code, refusal.detail));
    else holding.answered(sentAt, keyTimeLead, deliveries.get(holding.owner));
  }
  return deliveries.size + refusals.size > 0;
}
