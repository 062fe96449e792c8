import { chmod, mkdtemp, rm, symlink } from 'node:fs/promises';
import { join } from 'node:path';

/** A socket's path holds about 100 bytes, and Postgres reads some characters in it as list syntax. */
const FITS_A_SOCKET = /^[\w/.-]{1,80}$/;

/** A path to `folder` that is short and plain enough for the Unix sockets inside it. */
export async function shortPathTo(folder: string): Promise<{ path: string; release: () => Promise<void> }> {
  if (FITS_A_SOCKET.test(folder)) return { path: folder, release: () => Promise.resolve() };
  const holder = await mkdtemp('/tmp/keyloft-');
  await chmod(holder, 0o711);
  await symlink(folder, join(holder, 'link'));
  return { path: join(holder, 'link'), release: () => rm(holder, { recursive: true, force: true }) };
}
