import { KeyloftError } from '../client-error.js';

const MIB = 1024 * 1024;
/** As much as Keyloft verifies */
export const MAX_BODY_BYTES = 25 * MIB;
/** Not counted, so that someone who fills the room cannot keep ordinary webhooks out. */
const FREE_BYTES = MIB / 4;
const SHARED_BYTES = 100 * MIB;

let taken = 0;

/** One body's share of the memory for unverified bodies. All guards draw on it, since anyone can make up a signature. */
export class BodyRoom {
  #length = 0;
  #share = 0;

  /** Throws if there is no room for this many more bytes. */
  grow(bytes: number): void {
    this.#length += bytes;
    if (this.#length > MAX_BODY_BYTES)
      throw new KeyloftError('too_large', 'The body is larger than 25 MiB.', { status: 413 });
    const more = Math.max(0, this.#length - FREE_BYTES) - this.#share;
    if (taken + more > SHARED_BYTES)
      throw new KeyloftError('unavailable', 'This process already holds 100 MiB of unverified webhooks.');
    taken += more;
    this.#share += more;
  }

  release(): void {
    taken -= this.#share;
    this.#share = 0;
  }
}
