import { KeyloftError } from './client-error.js';

const PATIENCE_MS = 10_000;

export interface IdentityOptions {
  /** The caller to log in as, with `identityTokenFile` or `identityToken` in place of `apiKey` */
  caller?: string;
  /** A file with this program's own JWT, such as a projected service account token. It is read anew for each login. */
  identityTokenFile?: string;
  /** Gives this program's own JWT. It is called for each login. */
  identityToken?: () => string | Promise<string>;
}

interface Files {
  readFile(path: string, encoding: 'utf8'): Promise<string>;
}

function readerOf(file: string): () => Promise<string> {
  // Asked for, not imported: the client is built for browsers too.
  const { process } = globalThis as { process?: { getBuiltinModule?(name: string): unknown } };
  const files = process?.getBuiltinModule?.('node:fs/promises') as Files | undefined;
  if (!files) throw new KeyloftError('invalid_request', 'This runtime reads no files. Use identityToken.');
  return () => files.readFile(file, 'utf8');
}

/** Gets the token that the options name. A failure counts as an outage, since a token's source may come back. */
export function tokenSource({
  identityToken,
  identityTokenFile: file,
}: IdentityOptions): () => Promise<string> {
  const read = identityToken ?? readerOf(file ?? '');
  // A token that was given in place of its file's name stays out of messages.
  const named = file === undefined || file.startsWith('eyJ') ? '' : ` ${JSON.stringify(file)}`;
  const source = identityToken ? 'identityToken' : `The identity token file${named}`;
  return async () => {
    let timer: ReturnType<typeof setTimeout> | undefined;
    const late = new Promise<undefined>(
      (resolve) => (timer = setTimeout(() => resolve(undefined), PATIENCE_MS)),
    );
    let token: unknown;
    try {
      token = await Promise.race([read(), late]);
    } catch (cause) {
      if (identityToken)
        throw new KeyloftError('unavailable', `${source} failed. See this error's cause.`, { cause });
      throw new KeyloftError(
        'unavailable',
        `${source} cannot be read (${String((cause as { code?: unknown }).code)}).`,
      );
    } finally {
      clearTimeout(timer);
    }
    if (typeof token === 'string' && token.trim() !== '') return token.trim();
    throw new KeyloftError('unavailable', `${source} gave no token, or took over ten seconds.`);
  };
}
