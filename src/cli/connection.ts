import { Keyloft } from '../client/index.js';
import {
  addressOf,
  adminKeyFile,
  dataDirOf,
  localUrl,
  secretVariable,
  variable,
  type Environment,
} from '../config/environment.js';
import { readSecretFile } from '../config/secret-file.js';
import { messageOf } from '../errors/setup-error.js';
import { InputError } from '../presentation/input-error.js';
import { warn } from './terminal.js';

async function apiKeyFor(env: Environment, chosenUrl: string | undefined): Promise<string | undefined> {
  const given = await secretVariable(env, 'KEYLOFT_API_KEY');
  // The local admin key is never sent to another machine.
  const local =
    chosenUrl === undefined ||
    (URL.canParse(chosenUrl) && /^(localhost|127\.\d+\.\d+\.\d+|\[::1\])$/.test(new URL(chosenUrl).hostname));
  if (given !== undefined || !local) return given;
  const setting = await secretVariable(env, 'KEYLOFT_ADMIN_KEY');
  return setting ?? readSecretFile(adminKeyFile(dataDirOf(env))).catch(() => undefined);
}

/** With nothing set, this reaches the local service with its admin key. */
export async function connect(env: Environment = process.env): Promise<Keyloft> {
  try {
    const chosenUrl = variable(env, 'KEYLOFT_URL');
    const { host, port } = addressOf(env);
    return new Keyloft({
      url: chosenUrl ?? localUrl(host, port, variable(env, 'KEYLOFT_TLS_CERT_FILE') !== undefined),
      apiKey: await apiKeyFor(env, chosenUrl),
      onUnconfirmedNodes: (count) =>
        warn(
          `The change is made, but ${count} of the nodes did not confirm it in time. See "keyloft node list".`,
        ),
    });
  } catch (error) {
    throw new InputError(messageOf(error).replace("Keyloft's URL", 'KEYLOFT_URL'));
  }
}
