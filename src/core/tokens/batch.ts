import { KeyloftError } from '../../platform/errors/keyloft-error.js';
import { TimeSlice } from '../../platform/http/time-slice.js';

/** Answers each item in order. A bad item gets what `onError` makes of its error, and the others go on. */
export async function runBatch(
  items: readonly unknown[],
  answer: (item: unknown) => object | Promise<object>,
  onError: (error: KeyloftError) => object,
): Promise<{ results: object[] }> {
  const results: object[] = [];
  const slice = new TimeSlice();
  for (const item of items) {
    try {
      const result = answer(item);
      results.push(result instanceof Promise ? await (result as Promise<object>) : result);
    } catch (error) {
      if (!(error instanceof KeyloftError)) throw error;
      results.push(onError(error));
    }
    if (slice.isOver) await slice.next();
  }
  return { results };
}
