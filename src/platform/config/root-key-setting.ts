import { SetupError } from '../errors/setup-error.js';
import { secretVariable, variable, wholeNumber, type Environment } from './environment.js';
import { readSecretCommand } from './secret-command.js';
import { behindMark, hiddenByMark } from './slips.js';

const KEY = 'KEYLOFT_ROOT_KEY';
const COMMAND = 'KEYLOFT_ROOT_KEY_COMMAND';

/** The root key that the operator set, if any, and how messages name its source. */
export async function readRootKey(
  env: Environment,
): Promise<{ rootKey: string | undefined; rootKeySource: string }> {
  const other = [KEY, `${KEY}_FILE`].find((name) => variable(env, name) !== undefined);
  if (variable(env, COMMAND) !== undefined) {
    if (other) throw new SetupError(`Set ${other} or ${COMMAND}, not both.`);
    const seconds = wholeNumber(env, `${COMMAND}_TIMEOUT_SECONDS`, { min: 1, max: 600, fallback: 30 });
    return { rootKey: await readSecretCommand(env, COMMAND, seconds), rootKeySource: `${COMMAND}'s output` };
  }
  // Whoever meant to set a command must not get a generated key on disk instead.
  if (!other && env[COMMAND] === '')
    throw new SetupError(`${COMMAND} is empty. Give it a command, or remove the variable.`);
  if (!other && env[behindMark(COMMAND)] !== undefined) throw new SetupError(hiddenByMark(COMMAND));
  return { rootKey: await secretVariable(env, KEY), rootKeySource: KEY };
}
