import { Secret } from '../../formats/secret.js';
import type { KeyTime } from '../../platform/cluster/clock-gap.js';
import type { Sealer } from '../../platform/sealing/sealer.js';
import { unreadableOwner, type KeyRulesByKind } from '../keyrings/key-rules.js';
import { sealContext, unreadableKey } from '../keyrings/key-seal.js';
import { LIVE_STATES, type KeyState } from '../keyrings/key-states.js';
import { Keyring, type LiveKey } from '../keyrings/keyring.js';
import { signsFrom } from '../keyrings/timetable.js';
import { labelOf } from '../owners/owners.js';

/** SQL for an owner's settings and undestroyed keys, as one JSON text of type `Stored`. */
export const STORED_OWNER = `json_build_array(settings, (
  SELECT coalesce(json_agg(json_build_array(version, state, encode(sealed, 'base64'), extract(epoch FROM retire_at) * 1000,
    CASE WHEN state = 'staged' THEN json_build_array(extract(epoch FROM keys.created_at) * 1000, publish_seconds, missed_ms) END)), '[]')
  FROM keys WHERE owner_id = owners.id AND state IN (${LIVE_STATES.map((state) => `'${state}'`).join()})))::text`;

/** What all owners that were loaded together share. */
export interface Opener {
  sealer: Sealer;
  rules: KeyRulesByKind;
  onDamage(owner: number): void;
}

type Stored<Settings> = [
  settings: Settings,
  keys: [
    version: number,
    state: KeyState,
    sealed: string,
    retireAt: number | null,
    staged: LiveKey['staged'],
  ][],
];

/** An owner as a node holds it in memory. It is parsed and unsealed at first use, which keeps the start quick. */
export class LiveOwner<Settings = unknown> {
  #content: string | { settings: Settings; keyring: Keyring };
  readonly #opener: Opener;

  constructor(
    readonly id: number,
    readonly kind: string,
    readonly name: string,
    stored: string,
    opener: Opener,
  ) {
    this.#content = stored;
    this.#opener = opener;
  }

  get settings(): Settings {
    return this.open().settings;
  }

  get keyring(): Keyring {
    return this.open().keyring;
  }

  get keys(): readonly LiveKey[] {
    return this.keyring.keys;
  }

  get signingKey(): LiveKey {
    const { primary } = this.keyring;
    if (!primary) throw unreadableKey(labelOf(this), 'that signs');
    return primary;
  }

  /** When a staged key has been published for long enough */
  signsFrom({ version, staged }: LiveKey, time: KeyTime): number {
    const [createdAt = 0, publishSeconds = null, missedMs = null] = staged ?? [];
    const key = { version, createdAt: new Date(createdAt), republishedAt: null, publishSeconds, missedMs };
    const rules = this.#opener.rules.of({
      kind: this.kind,
      name: this.name,
      settings: this.settings as object,
    });
    return signsFrom(key, { rules, time });
  }

  private open(): { settings: Settings; keyring: Keyring } {
    if (typeof this.#content !== 'string') return this.#content;
    const [settings, stored] = JSON.parse(this.#content) as Stored<Settings>;
    if (!this.#opener.rules.canRead({ kind: this.kind, name: this.name, settings: settings as object }))
      throw unreadableOwner(this);
    const keys: LiveKey[] = [];
    const damaged: number[] = [];
    for (const [version, state, sealed, retireAt, staged] of stored) {
      const bytes = this.#opener.sealer.open(
        sealContext(this, { version, state }),
        Buffer.from(sealed, 'base64'),
      );
      const until = state === 'disabled' ? -Infinity : (retireAt ?? Infinity);
      // A damaged key is left out, so that the others go on working.
      if (bytes) keys.push({ version, state, secret: Secret.from(bytes), until, staged });
      else damaged.push(version);
    }
    if (damaged.length > 0) this.#opener.onDamage(this.id);
    return (this.#content = { settings, keyring: new Keyring(keys, damaged) });
  }
}
