import { createHash } from 'node:crypto';
import { SetupError } from '../../platform/errors/setup-error.js';

// A backup ends with the SHA-256 of all before it, so that it can be checked without the root key.

const CHECKSUM_BYTES = 32;

export const MAGIC = 'keyloft-backup ';

export const damagedBackup = (): SetupError => new SetupError('The backup is damaged or cut short.');

export async function* withChecksum(parts: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  const hash = createHash('sha256');
  for await (const part of parts) {
    hash.update(part);
    yield part;
  }
  yield hash.digest();
}

/** Passes a backup through, and throws at its end unless it is whole. */
export async function* checkingBackup(parts: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  const hash = createHash('sha256');
  let start = '';
  let tail = Buffer.alloc(0);
  for await (const part of parts) {
    start += Buffer.from(part.subarray(0, MAGIC.length - start.length)).toString('latin1');
    if (!MAGIC.startsWith(start))
      throw new SetupError('That is not a Keyloft backup, or its start is damaged.');
    const held = Buffer.concat([tail, part]);
    hash.update(held.subarray(0, -CHECKSUM_BYTES));
    tail = held.subarray(-CHECKSUM_BYTES);
    yield part;
  }
  if (!tail.equals(hash.digest())) throw damagedBackup();
}
