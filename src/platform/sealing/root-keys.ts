import { createHmac, createSecretKey, randomBytes, type KeyObject } from 'node:crypto';
import { decodeBase64 } from '../../formats/encodings.js';
import { badValue } from '../config/slips.js';
import { SetupError } from '../errors/setup-error.js';

export interface RootKey {
  readonly fingerprint: string;
  readonly key: KeyObject;
}

export const generateRootKey = (): string => randomBytes(32).toString('base64');

function parse(text: string, source: string): [RootKey, ...RootKey[]] {
  return text.split(',').map((part) => {
    const bytes = decodeBase64(part.trim());
    if (bytes?.length !== 32) {
      throw badValue(
        `${source} must be 32 bytes in base64, or several such keys with commas between. "openssl rand -base64 32" makes one.`,
        source,
        // White space around a key does no harm.
        text.trim(),
      );
    }
    const fingerprint = createHmac('sha256', bytes)
      .update('keyloft root key fingerprint')
      .digest('hex')
      .slice(0, 16);
    return { fingerprint, key: createSecretKey(bytes) };
  }) as [RootKey, ...RootKey[]];
}

/** None, if the text is not a list of root keys. */
export function fingerprintsIn(text: string): string[] {
  try {
    return parse(text, '').map(({ fingerprint }) => fingerprint);
  } catch {
    return [];
  }
}

/** The root keys that this node holds, newest first. */
export class RootKeys {
  #keys: [RootKey, ...RootKey[]];

  /** `source` names the variable or file in messages. */
  constructor(
    text: string,
    readonly source: string,
  ) {
    this.#keys = parse(text, source);
  }

  get newest(): RootKey {
    return this.#keys[0];
  }

  get fingerprints(): string[] {
    return this.#keys.map(({ fingerprint }) => fingerprint);
  }

  replace(text: string): void {
    this.#keys = parse(text, this.source);
  }

  /** The key with this fingerprint. `holder` names what needs it, for the error. */
  require(fingerprint: string, holder: string): RootKey {
    const found = this.#keys.find((key) => key.fingerprint === fingerprint);
    if (found) return found;
    throw new SetupError(
      `Wrong root key: ${holder} needs the one with fingerprint ${fingerprint}, and ${this.source} holds ${this.fingerprints.join(', ')}.`,
    );
  }
}
