import { allItems, KeyloftError, type OwnerClient } from '../client/index.js';
import { isNodeFault, pause } from '../client/retries.js';
import type { AnyKey } from '../presentation/key-advice.js';
import { formatTime } from '../presentation/time.js';
import { someNames } from './holder-advice.js';
import { print } from './terminal.js';

const ASK_EVERY_MS = 500;

export const isPending = ({ state, standing, promoteAt, waitingFor = [] }: AnyKey): boolean =>
  state === 'staged' && (standing === 'pending' || Boolean(promoteAt) || waitingFor.length > 0);

function waitText({ promoteAt, waitingFor = [] }: AnyKey): string {
  if (waitingFor.length > 0) return `Waiting for ${someNames(waitingFor)}.`;
  return promoteAt ? `Waiting until ${formatTime(promoteAt)}.` : 'Waiting for Keyloft to promote it.';
}

/** Says what a promotion waits for, and returns the key once it is no longer pending, or the time is up. */
export async function awaitPromotion(owner: OwnerClient, first: AnyKey, seconds = Infinity): Promise<AnyKey> {
  const end = performance.now() + seconds * 1000;
  let [key, said, text] = [first, '', waitText(first)];
  while (isPending(key) && performance.now() < end) {
    if (text !== said) print(process.stderr, [(said = text)]);
    await pause(ASK_EVERY_MS);
    try {
      const keys = await allItems((page) => owner.listKeys(page));
      key = keys.find(({ version }) => version === first.version) ?? { ...key, state: 'destroyed' };
      text = waitText(key);
    } catch (error) {
      // The promotion is stored, and outlasts an outage.
      if (!(error instanceof KeyloftError && (isNodeFault(error) || error.status === 429))) throw error;
      text = `${error.message} Still waiting.`;
    }
  }
  return key;
}
