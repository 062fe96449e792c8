import { Secret } from '../formats/secret.js';
import type { KeyState } from '../keyrings/key-states.js';
import { sealContext } from '../keyrings/key.entity.js';
import { unreadableKey } from '../keyrings/keyring-editor.js';
import { Keyring, type LiveKey } from '../keyrings/keyring.js';
import { labelOf } from '../keyrings/owner.entity.js';
import type { Sealer } from '../sealing/sealer.js';

export interface StoredKey {
  version: number;
  state: KeyState;
  /** In base64 */
  sealed: string;
  retireAt: number | null;
}

/** An owner as a node holds it in memory. Its keys are unsealed at first use, which keeps the start quick. */
export class LiveOwner<Settings = unknown> {
  #keys: Keyring | { json: string; sealer: Sealer };

  /** `keysJson` is an array of StoredKey. */
  constructor(
    readonly id: number,
    readonly kind: string,
    readonly name: string,
    readonly settings: Settings,
    keysJson: string,
    sealer: Sealer,
  ) {
    this.#keys = { json: keysJson, sealer };
  }

  get keyring(): Keyring {
    if (!(this.#keys instanceof Keyring)) this.#keys = this.open(this.#keys.json, this.#keys.sealer);
    return this.#keys;
  }

  get signingKey(): LiveKey {
    const { primary } = this.keyring;
    if (!primary) throw unreadableKey(labelOf(this), 'that signs');
    return primary;
  }

  /** A damaged key is left out, so that the others go on working. */
  private open(json: string, sealer: Sealer): Keyring {
    return new Keyring(
      (JSON.parse(json) as StoredKey[]).flatMap(({ version, state, sealed, retireAt }) => {
        const bytes = sealer.open(sealContext(this, { version, state }), Buffer.from(sealed, 'base64'));
        const until = state === 'disabled' ? -Infinity : (retireAt ?? Infinity);
        return bytes ? [{ version, state, secret: Secret.from(bytes), until }] : [];
      }),
    );
  }
}
