import { execFileSync, spawnSync } from 'node:child_process';
import { SetupError } from '../../errors/setup-error.js';

export type RunAs = { uid: number; gid: number } | undefined;

/** Postgres refuses to run as root, so root runs it as `nobody`, who can neither read nor replace the key files. */
export function postgresUser(): RunAs {
  if (process.getuid?.() !== 0) return undefined;
  const id = (flag: string): number => Number(execFileSync('id', [flag, 'nobody'], { encoding: 'utf8' })) | 0;
  try {
    return { uid: id('-u'), gid: id('-g') };
  } catch {
    throw new SetupError(
      'As root, Keyloft runs Postgres as the user "nobody", which this system lacks. Start it as an ordinary user.',
    );
  }
}

export function checkReachable(dataDir: string, user: RunAs): void {
  if (user && spawnSync('/bin/sh', ['-c', 'cd "$0"', dataDir], { ...user, cwd: '/' }).status !== 0) {
    throw new SetupError(
      `As root, Keyloft runs Postgres as the user "nobody", who cannot reach ${dataDir}. Choose a KEYLOFT_DATA_DIR outside private folders, such as /var/lib/keyloft.`,
    );
  }
}
