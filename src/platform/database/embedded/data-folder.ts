import { chmod, mkdir, stat } from 'node:fs/promises';
import { messageOf, SetupError } from '../../errors/setup-error.js';
import { checkReachable, type RunAs } from './postgres-user.js';

/** Creates the data folder if need be, and checks that this user and Postgres can work in it. */
export async function prepareDataFolder(dataDir: string, user: RunAs): Promise<void> {
  try {
    await mkdir(dataDir, { recursive: true, mode: user ? 0o711 : 0o700 });
    const { uid, mode } = await stat(dataDir);
    if (user && uid !== 0) throw new Error('it belongs to another user, so start Keyloft as that user');
    // Postgres may pass through, but must not be able to replace the key files.
    if (user) await chmod(dataDir, (mode | 0o011) & 0o755);
  } catch (error) {
    throw new SetupError(`The data folder ${dataDir} (KEYLOFT_DATA_DIR) cannot be used: ${messageOf(error)}`);
  }
  checkReachable(dataDir, user);
}
