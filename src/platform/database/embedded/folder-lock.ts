import { randomBytes, randomInt } from 'node:crypto';
import { once } from 'node:events';
import { mkdir, readdir, rm } from 'node:fs/promises';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { codeOf, SetupError } from '../../errors/setup-error.js';
import { shortPathTo } from './short-path.js';

export class FolderInUse extends SetupError {}

async function hasListener(path: string): Promise<boolean> {
  const socket = connect(path);
  try {
    await once(socket, 'connect');
    return true;
  } catch (error) {
    return !['ECONNREFUSED', 'ENOENT'].includes(codeOf(error) ?? '');
  } finally {
    socket.destroy();
  }
}

/**
 * Claims a data folder, and returns the function that gives it up. Each claimant listens on a socket of its own and
 * then looks for others. The kernel closes a socket with its process, so `kill -9` leaves no lock behind.
 */
export async function lockFolder(dataDir: string): Promise<() => Promise<void>> {
  const folder = join(dataDir, 'lock');
  await mkdir(folder, { recursive: true, mode: 0o700 });
  const short = await shortPathTo(folder);
  try {
    for (let attempt = 0; attempt < 5; attempt++) {
      const own = randomBytes(6).toString('hex');
      const server = createServer((socket) => socket.destroy()).unref();
      await once(server.listen(join(short.path, own)), 'listening');
      const release = async (): Promise<void> => {
        server.close();
        await rm(join(folder, own), { force: true });
      };
      let contested = false;
      for (const other of (await readdir(folder)).filter((name) => name !== own)) {
        if (await hasListener(join(short.path, other))) contested = true;
        else await rm(join(folder, other), { force: true });
      }
      if (!contested) return release;
      // Two that start together see each other, so both step back for a random time.
      await release();
      await sleep(randomInt(10, 100));
    }
  } finally {
    await short.release();
  }
  throw new FolderInUse(
    `Another Keyloft is already running on the data folder ${dataDir}. Stop it, or set KEYLOFT_DATA_DIR.`,
  );
}
