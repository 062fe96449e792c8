import { statSync } from 'node:fs';
import { writeSecretFile } from '../platform/config/secret-file.js';
import { codeOf } from '../platform/errors/setup-error.js';
import { InputError } from '../presentation/input-error.js';

/** Writes a file that only its owner can read, whole or not at all. */
export async function saveFile(path: string, content: string | AsyncIterable<Uint8Array>): Promise<void> {
  try {
    // The final rename would put a plain file in the place of a device such as /dev/null.
    if (statSync(path, { throwIfNoEntry: false })?.isFile() === false)
      throw new InputError(`${path} is not a regular file.`);
    await writeSecretFile(path, content);
  } catch (error) {
    if (!(error instanceof Error && 'syscall' in error)) throw error;
    const code = codeOf(error) ?? 'unknown error';
    throw new InputError(
      `${path} cannot be written (${code === 'ENOENT' ? 'its folder does not exist' : code}).`,
    );
  }
}
