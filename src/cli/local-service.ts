import { readFile } from 'node:fs/promises';
import {
  addressOf,
  adminKeyFile,
  dataDirOf,
  localUrl,
  secretVariable,
  variable,
  type Environment,
} from '../config/environment.js';
import { decodeSecretFile } from '../config/secret-file.js';
import { SetupError } from '../errors/setup-error.js';

/** Where the service is and how to get in. With nothing set, that is the local one and its admin key. */
export async function connectionOf(env: Environment): Promise<{ url: string; apiKey: string | undefined }> {
  const { host, port } = addressOf(env);
  const url =
    variable(env, 'KEYLOFT_URL') ??
    localUrl(host, port, variable(env, 'KEYLOFT_TLS_CERT_FILE') !== undefined);
  if (!/^https?:\/\//.test(url) || !URL.canParse(url))
    throw new SetupError('KEYLOFT_URL must be an http or https URL, such as http://127.0.0.1:7380.');
  const given = await secretVariable(env, 'KEYLOFT_API_KEY');
  // The local admin key is never sent to another machine.
  const local =
    variable(env, 'KEYLOFT_URL') === undefined ||
    /^(localhost|127\.\d+\.\d+\.\d+|\[::1\])$/.test(new URL(url).hostname);
  if (given !== undefined || !local) return { url, apiKey: given };
  const file = adminKeyFile(dataDirOf(env));
  const stored = async (): Promise<string | undefined> =>
    readFile(file).then(
      (bytes) => decodeSecretFile(bytes, file),
      () => undefined,
    );
  return { url, apiKey: (await secretVariable(env, 'KEYLOFT_ADMIN_KEY')) ?? (await stored()) };
}
