import { constants, type Stats } from 'node:fs';
import { access, readdir, readFile, readlink, realpath, rm, stat } from 'node:fs/promises';
import { basename, dirname, isAbsolute, join } from 'node:path';
import { writeSecretFile, type Access } from '../../platform/config/secret-file.js';
import { codeOf } from '../../platform/errors/setup-error.js';
import { InputError } from '../../presentation/input-error.js';

const CAUSES: Partial<Record<string, string>> = {
  ENOENT: 'its folder does not exist',
  EACCES: 'this user must be able to read it, and to write in its folder',
  EPERM: 'this user may not replace it with a file of the same owner and group',
  EBUSY: 'it is a mount point; mount its folder instead',
};

function unlessMissing(error: unknown): undefined {
  if (codeOf(error) !== 'ENOENT') throw error;
}

/** Where a path leads, even if the file at the end of its links is still to be made. */
async function followed(path: string): Promise<string> {
  const real = await realpath(path).catch(unlessMissing);
  if (real !== undefined) return real;
  const folder = await realpath(dirname(path));
  const link = await readlink(path).catch(unlessMissing);
  if (link === undefined) return join(folder, basename(path));
  return followed(isAbsolute(link) ? link : `${folder}/${link}`);
}

/** A file that is replaced whole, behind any symbolic link, and keeps its owner and mode. */
export class KeptFile {
  /** As last seen, so that a deleted file comes back readable by the same users */
  private access: Access | undefined;

  constructor(readonly path: string) {}

  /** A hidden file's path in the same folder */
  beside(ending: string): string {
    return join(dirname(this.path), `.${basename(this.path)}.${ending}`);
  }

  /** Fails unless it could be written, removes what a killed write left behind, and returns its real path. */
  prepare(): Promise<string> {
    return this.explained(async () => {
      await this.look();
      const real = await followed(this.path);
      const [folder, name] = [dirname(real), basename(real)];
      await access(folder, constants.W_OK);
      for (const other of await readdir(folder))
        if (other.startsWith(name) && /^\.[0-9a-f]{8}\.partial$/.test(other.slice(name.length)))
          await rm(join(folder, other), { force: true });
      return real;
    });
  }

  holds(content: Buffer): Promise<boolean> {
    return this.explained(
      async () =>
        (await this.look())?.size === content.length &&
        (await readFile(this.path).catch(unlessMissing))?.equals(content) === true,
    );
  }

  /** Returns whether it made the copy. It makes none of an empty file, and replaces no earlier one. */
  copyTo(path: string): Promise<boolean> {
    return this.explained(async () => {
      if (!(await this.look())?.size || (await stat(path).catch(unlessMissing))) return false;
      await writeSecretFile(path, await readFile(this.path));
      return true;
    });
  }

  write(content: Buffer | string): Promise<void> {
    return this.explained(async () => {
      await this.look();
      await writeSecretFile(await followed(this.path), content, this.access);
    });
  }

  private async look(): Promise<Stats | undefined> {
    const stats = await stat(this.path).catch(unlessMissing);
    // The rename would put a plain file in the place of a device such as /dev/null.
    if (stats?.isFile() === false) throw new InputError(`${this.path} is not a regular file.`);
    this.access = stats ?? this.access;
    return stats;
  }

  private async explained<T>(work: () => Promise<T>): Promise<T> {
    try {
      return await work();
    } catch (error) {
      const code = codeOf(error);
      if (code === undefined || error instanceof InputError) throw error;
      throw new InputError(`${this.path} cannot be written (${CAUSES[code] ?? code}).`);
    }
  }
}
