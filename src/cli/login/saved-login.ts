import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { chmod, mkdir, readFile, rm } from 'node:fs/promises';
import { dirname, isAbsolute, join } from 'node:path';
import { variable, type Environment } from '../../platform/config/environment.js';
import { codeOf } from '../../platform/errors/setup-error.js';
import { InputError } from '../../presentation/input-error.js';
import { saveFile } from '../save-file.js';

export interface SavedLogin {
  apiKey: string;
  caller: string;
  expiresAt: string;
}

function configFolder(env: Environment): string | undefined {
  const home = variable(env, 'HOME');
  // A relative one would put the key into whatever folder the command runs in.
  return [variable(env, 'XDG_CONFIG_HOME'), variable(env, 'APPDATA'), home && join(home, '.config')].find(
    (folder) => folder !== undefined && isAbsolute(folder),
  );
}

/** The login for one service. Any other list of URLs has another file, so a key goes only where it came from. */
export class LoginFile {
  private readonly service: string;
  private readonly path: string | undefined;

  constructor(env: Environment, urls: readonly string[]) {
    const plain = urls.map((url) => (URL.parse(url)?.href ?? url).replace(/\/+$/, ''));
    this.service = [...new Set(plain)].sort().join();
    const name = createHash('sha256').update(this.service).digest('hex').slice(0, 32);
    const folder = configFolder(env);
    this.path = folder && join(folder, 'keyloft', 'logins', `${name}.json`);
  }

  /** A home folder that cannot be entered holds no login. */
  async read(): Promise<SavedLogin | undefined> {
    if (this.path === undefined || !existsSync(this.path)) return undefined;
    const saved = await readFile(this.path, 'utf8')
      .then((text) => JSON.parse(text) as Record<string, unknown> | null)
      .catch(() => null);
    const { service, apiKey, caller, expiresAt } = saved ?? {};
    if (
      service === this.service &&
      typeof apiKey === 'string' &&
      typeof caller === 'string' &&
      typeof expiresAt === 'string'
    )
      return { apiKey, caller, expiresAt };
    throw new InputError(
      `The login in ${this.path} cannot be read. Run "keyloft login" or "keyloft logout".`,
    );
  }

  /** Makes the folder, and returns the file's path. */
  async prepare(): Promise<string> {
    if (this.path === undefined)
      throw new InputError('There is nowhere to save a login. Set HOME or XDG_CONFIG_HOME to a full path.');
    const folder = dirname(this.path);
    try {
      await mkdir(folder, { recursive: true, mode: 0o700 });
      await chmod(folder, 0o700);
    } catch (error) {
      throw new InputError(
        `A login cannot be saved in ${folder} (${codeOf(error) ?? 'unknown error'}). Set XDG_CONFIG_HOME to another folder.`,
      );
    }
    return this.path;
  }

  async save({ apiKey, caller, expiresAt }: SavedLogin): Promise<void> {
    const saved = { service: this.service, caller, expiresAt, apiKey };
    await saveFile(await this.prepare(), `${JSON.stringify(saved, null, 2)}\n`);
  }

  /** Returns whether there was one. */
  async remove(): Promise<boolean> {
    if (this.path === undefined || !existsSync(this.path)) return false;
    await rm(this.path, { force: true });
    return true;
  }
}
