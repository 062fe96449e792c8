import { Secret } from '../formats/secret.js';
import type { KeyState } from '../keyrings/key-states.js';
import { sealContext } from '../keyrings/key.entity.js';
import { unreadableKey } from '../keyrings/keyring-editor.js';
import { Keyring, type LiveKey } from '../keyrings/keyring.js';
import { labelOf } from '../keyrings/owner.entity.js';
import type { Sealer } from '../sealing/sealer.js';

/** SQL for an owner's settings and undestroyed keys, as one JSON text of type `Stored`. */
export const STORED_OWNER = `concat('[', settings, ',[', (
  SELECT string_agg(concat('[', version, ',"', state, '","', translate(encode(sealed, 'base64'), E'\\n', ''), '",',
    coalesce((extract(epoch FROM retire_at) * 1000)::text, 'null'), ']'), ',')
  FROM keys WHERE owner_id = owners.id AND state <> 'destroyed'), ']]')`;

type Stored<Settings> = [
  settings: Settings,
  keys: [version: number, state: KeyState, sealed: string, retireAt: number | null][],
];

/** An owner as a node holds it in memory. It is parsed and unsealed at first use, which keeps the start quick. */
export class LiveOwner<Settings = unknown> {
  #content: string | { settings: Settings; keyring: Keyring };
  readonly #sealer: Sealer;

  constructor(
    readonly id: number,
    readonly kind: string,
    readonly name: string,
    stored: string,
    sealer: Sealer,
  ) {
    this.#content = stored;
    this.#sealer = sealer;
  }

  get settings(): Settings {
    return this.open().settings;
  }

  get keyring(): Keyring {
    return this.open().keyring;
  }

  get signingKey(): LiveKey {
    const { primary } = this.keyring;
    if (!primary) throw unreadableKey(labelOf(this), 'that signs');
    return primary;
  }

  private open(): { settings: Settings; keyring: Keyring } {
    if (typeof this.#content !== 'string') return this.#content;
    const [settings, stored] = JSON.parse(this.#content) as Stored<Settings>;
    // A damaged key is left out, so that the others go on working.
    const keys = stored.flatMap(([version, state, sealed, retireAt]) => {
      const bytes = this.#sealer.open(sealContext(this, { version, state }), Buffer.from(sealed, 'base64'));
      const until = state === 'disabled' ? -Infinity : (retireAt ?? Infinity);
      return bytes ? [{ version, state, secret: Secret.from(bytes), until }] : [];
    });
    return (this.#content = { settings, keyring: new Keyring(keys) });
  }
}
