import { setTimeout as sleep } from 'node:timers/promises';
import { etagOf, KeyloftError, type Conditions } from '../client/index.js';

const TRIES = 6;

/** Reads, and writes only if nobody has changed the thing since. If someone has, it makes its edit anew. */
export async function unlessChanged<Read extends object, Result>(
  read: () => Promise<Read>,
  write: (present: Read, conditions: Conditions) => Promise<Result>,
): Promise<Result> {
  for (let tries = 1; ; tries++) {
    const present = await read();
    try {
      return await write(present, { ifMatch: etagOf(present) });
    } catch (error) {
      if (!(error instanceof KeyloftError) || error.code !== 'changed_meanwhile' || tries === TRIES)
        throw error;
    }
    // At random, so that those who collided do not collide again.
    await sleep(Math.random() * 50 * tries);
  }
}
