import { setImmediate as yieldToOthers } from 'node:timers/promises';
import { KeyloftError } from '../errors/keyloft-error.js';

const SLICE_MS = 4;

/** Answers each item in order. A bad item gets what `onError` makes of its error, and the others go on. */
export async function runBatch(
  items: readonly unknown[],
  answer: (item: unknown) => object,
  onError: (error: KeyloftError) => object,
): Promise<{ results: object[] }> {
  const results: object[] = [];
  let sliceEnd = performance.now() + SLICE_MS;
  for (const item of items) {
    try {
      results.push(answer(item));
    } catch (error) {
      if (!(error instanceof KeyloftError)) throw error;
      results.push(onError(error));
    }
    if (performance.now() < sliceEnd) continue;
    await yieldToOthers();
    sliceEnd = performance.now() + SLICE_MS;
  }
  return { results };
}
