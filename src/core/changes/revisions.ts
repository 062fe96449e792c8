import type { Change } from './change.js';

// An owner with a synced holder has a revision, which rises with every change to what the holder gets. It follows
// the clock, so that the revisions after a restore are not those that were lost.

/** Wakes the sync calls that wait for the item's owner. */
export const HELD_TOPIC = 'held';

export async function advanceRevisions(change: Change): Promise<void> {
  if (change.revised.size === 0) return;
  const held = await change.db.query<{ owner: number }[]>(
    `WITH held AS (UPDATE revisions SET revision = greatest(revision + 1, $2) WHERE owner_id = ANY($1) RETURNING owner_id)
     SELECT owner_id AS owner FROM held`,
    [[...change.revised], change.time.now],
  );
  for (const { owner } of held) change.notify({ topic: HELD_TOPIC, owner, item: '' });
}
