import { createSecretKey, randomBytes, type KeyObject } from 'node:crypto';
import { SetupError } from '../errors/setup-error.js';
import { decrypt, encrypt } from './aead.js';
import type { RootKey } from './root-keys.js';

interface Stored {
  data: string;
  mac: string;
  /** Oldest first. Each keys the audit entries from its `from` on, so a rotation rewrites no entry. */
  audit: { from: number; key: string }[];
}

const FORMAT = 1;
const fresh = (): string => randomBytes(32).toString('base64');
const keyOf = (text: string): KeyObject => createSecretKey(text, 'base64');
const contextOf = (generation: number): string => `keyloft keyset ${FORMAT} ${generation}`;

/** One generation of the keys that a root key seals: for secrets, for callers' rows and for the audit chain. */
export class Keyset {
  readonly dataKey: KeyObject;
  readonly macKey: KeyObject;
  readonly auditKeys: { from: number; key: KeyObject }[];
  readonly #stored: Stored;

  private constructor(
    readonly generation: number,
    readonly root: RootKey,
    stored: Stored,
  ) {
    this.#stored = stored;
    this.dataKey = keyOf(stored.data);
    this.macKey = keyOf(stored.mac);
    this.auditKeys = stored.audit.map(({ from, key }) => ({ from, key: keyOf(key) }));
  }

  static first(root: RootKey): Keyset {
    return new Keyset(1, root, { data: fresh(), mac: fresh(), audit: [{ from: 1, key: fresh() }] });
  }

  static open(generation: number, root: RootKey, sealed: Buffer): Keyset {
    const plain =
      sealed[0] === FORMAT ? decrypt(root.key, contextOf(generation), sealed.subarray(1)) : undefined;
    if (!plain)
      throw new SetupError(
        'The data keys in the database are damaged: the root key that they name does not open them.',
      );
    return new Keyset(generation, root, JSON.parse(plain.toString()) as Stored);
  }

  /** New keys throughout. The old audit keys come along, to check the entries before `auditFrom`. */
  successor(root: RootKey, auditFrom: number): Keyset {
    const { audit } = this.#stored;
    const from = Math.max(auditFrom, audit.at(-1)?.from ?? 1);
    return new Keyset(this.generation + 1, root, {
      data: fresh(),
      mac: fresh(),
      audit: [...audit, { from, key: fresh() }],
    });
  }

  seal(): Buffer {
    const plain = Buffer.from(JSON.stringify(this.#stored));
    return Buffer.concat([Buffer.of(FORMAT), encrypt(this.root.key, contextOf(this.generation), plain)]);
  }
}
