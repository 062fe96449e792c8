import { readSecretFile } from '../../platform/config/secret-file.js';
import { messageOf } from '../../platform/errors/setup-error.js';
import { InputError } from '../../presentation/input-error.js';

/** What must outlast a restart. It holds no secret, and nothing made from one. */
export interface State {
  owner: string;
  /** The last revision whose reload succeeded */
  revision: number | null;
  /** The ids of that revision's keys, the primary first */
  has: string[];
  /** Set from before the file is written until the reload has succeeded, so that a crash between them still reloads */
  received: number | null;
}

export const blankState = (owner: string): State => ({ owner, revision: null, has: [], received: null });

const isRevision = (value: unknown): boolean =>
  value === null || (Number.isSafeInteger(value) && Number(value) > 0);

function parse(text: string): State | undefined {
  try {
    const read = JSON.parse(text) as Record<keyof State, unknown>;
    const { owner, revision, has, received } = read;
    const ids = Array.isArray(has) && has.every((id) => typeof id === 'string' && /^[\w-]{16,64}$/.test(id));
    const whole = ids && (revision === null) === (has.length === 0);
    return typeof owner === 'string' && whole && isRevision(revision) && isRevision(received)
      ? (read as State)
      : undefined;
  } catch {
    return undefined;
  }
}

/** Undefined before the first start. Starting afresh over a damaged file could take older keys for newer ones. */
export async function readState(path: string, owner: string): Promise<State | undefined> {
  const text = await readSecretFile(path).catch((error: unknown) => {
    throw new InputError(messageOf(error));
  });
  if (text === undefined) return undefined;
  const state = parse(text);
  if (!state)
    throw new InputError(
      `${path} is not a state file of "keyloft sync", or is damaged. Give another --state, or delete it to take the keys that Keyloft has now.`,
    );
  if (state.owner !== owner)
    throw new InputError(
      `${path} says that the file holds the keys of ${state.owner}. To put those of ${owner} there, delete it.`,
    );
  return state;
}
