import { hash } from 'node:crypto';
import { SCHEDULE, type Change } from '../audit/change.js';
import { KeyloftError } from '../errors/keyloft-error.js';
import { sameBytes } from '../formats/encodings.js';
import type { JsonObject } from '../formats/json.js';
import { Secret } from '../formats/secret.js';
import { destroyed, disabled, enabled, MAX_KEYS, promoted, settled, superseded } from './key-states.js';
import { KeyRow, keysOf, sealContext } from './key.entity.js';
import { labelOf, notifyOwner, OwnerRow } from './owner.entity.js';
import { plan, timeOf } from './policy/plan.js';
import { Policy } from './policy/policy.dto.js';
import type { KeyUsage } from './usage/usage.dto.js';

const digestOf = (bytes: Buffer): Buffer => hash('sha256', bytes, 'buffer');

export function unreadableKey(label: string, version: number | string): KeyloftError {
  return new KeyloftError(
    'unreadable_key',
    `The stored key ${version} of ${label} is damaged and does not open. Rotate it, or restore a backup.`,
  );
}

/** Changes one keyring within a change. Each step writes its row and its audit entry. */
export class KeyringEditor {
  private changed = false;
  private replan: { usage?: ReadonlyMap<number, KeyUsage> } | undefined;

  private constructor(
    private readonly change: Change,
    readonly owner: OwnerRow,
    /** Oldest first */
    public keys: readonly KeyRow[],
  ) {}

  static async edit<T>(
    change: Change,
    owner: OwnerRow,
    work: (keyring: KeyringEditor) => Promise<T>,
  ): Promise<T> {
    const stored = owner.lastVersion === 0 ? [] : await keysOf(change.db, owner);
    const editor = new KeyringEditor(change, owner, stored);
    await editor.settle();
    const result = await work(editor);
    await editor.finish();
    return result;
  }

  get primary(): KeyRow {
    const primary = this.keys.find(({ state }) => state === 'primary');
    if (!primary) throw new Error(`${labelOf(this.owner)} has no primary key.`);
    return primary;
  }

  key(version: number): KeyRow {
    const key = this.keys.find((candidate) => candidate.version === version);
    if (!key) throw new KeyloftError('not_found', `${labelOf(this.owner)} has no key ${version}.`);
    return key;
  }

  get policy(): Policy {
    return this.owner.policy ?? new Policy();
  }

  setPolicy(policy: Policy): void {
    this.owner.policy = policy;
    this.record('policy.set', { ...policy });
  }

  /** Has the next step's time worked out again, even if no key changes. */
  reschedule(usage?: ReadonlyMap<number, KeyUsage>): void {
    this.replan = { usage };
  }

  /** A person's promotion gets the policy's grace, unless it names its own. */
  graceFor(asked: number | null | undefined): number | null {
    return asked === undefined ? this.policy.graceSeconds : asked;
  }

  secretOf(key: KeyRow): Secret {
    if (key.state === 'destroyed')
      throw new KeyloftError('invalid_state', `Key ${key.version} is destroyed, and its secret is erased.`);
    const bytes = this.open(key);
    if (!bytes) throw unreadableKey(labelOf(this.owner), key.version);
    return Secret.from(bytes);
  }

  /** The key, destroyed or not, that has this secret. */
  holderOf(secret: Secret): KeyRow | undefined {
    const bytes = secret.expose();
    const digest = digestOf(bytes);
    return this.keys.find((key) => {
      const stored = this.open(key);
      return stored && sameBytes(stored, key.state === 'destroyed' ? digest : bytes);
    });
  }

  /** The first key is the primary, and every later one is staged. */
  async add(secret: Secret, origin: 'generated' | 'imported' | 'policy'): Promise<KeyRow> {
    const holder = origin === 'imported' ? this.holderOf(secret) : undefined;
    if (holder?.state === 'destroyed')
      throw new KeyloftError(
        'destroyed_secret',
        `That secret was key ${holder.version}, which was destroyed. It cannot come back.`,
      );
    if (holder) throw new KeyloftError('duplicate_secret', `That secret is already key ${holder.version}.`);
    if (this.keys.filter(({ state }) => state !== 'destroyed').length >= MAX_KEYS) {
      throw new KeyloftError(
        'too_many_keys',
        `A keyring holds at most ${MAX_KEYS} undestroyed keys. Disable and destroy an old one first.`,
      );
    }
    const { db, now, sealer } = this.change;
    const version = ++this.owner.lastVersion;
    const state = version === 1 ? 'primary' : 'staged';
    const sealed = sealer.seal(sealContext(this.owner, { version, state }), secret.expose());
    const key: KeyRow = {
      ownerId: this.owner.id,
      version,
      state,
      sealed,
      byPolicy: origin === 'policy',
      createdAt: now,
      stateSince: now,
      retireAt: null,
    };
    await db.insert(KeyRow, key);
    this.keys = [...this.keys, key];
    this.record('key.add', { version, state, origin });
    return key;
  }

  async promote(version: number, graceSeconds: number | null): Promise<KeyRow> {
    const next = promoted(this.key(version), this.change.now);
    const previous = this.primary;
    await this.store(superseded(previous, this.change.now, graceSeconds));
    this.record('key.promote', { version, previous: previous.version, graceSeconds });
    return this.store(next);
  }

  disable(version: number, reason: string): Promise<KeyRow> {
    const next = disabled(this.key(version), this.change.now);
    this.record('key.disable', { version, reason });
    return this.store(next);
  }

  enable(version: number): Promise<KeyRow> {
    const next = enabled(this.key(version), this.change.now);
    this.record('key.enable', { version });
    return this.store(next);
  }

  destroy(version: number): Promise<KeyRow> {
    const key = this.key(version);
    const next = destroyed(key, this.change.now);
    // A damaged key must not hold its place for ever, so it goes without a true digest.
    const digest = digestOf(this.open(key) ?? key.sealed);
    this.record('key.destroy', { version });
    return this.store({ ...next, sealed: this.change.sealer.seal(sealContext(this.owner, next), digest) });
  }

  /** Takes back a key that a rotation staged but may not promote. Its version is not given out again. */
  async discard(version: number): Promise<void> {
    await this.change.db.delete(KeyRow, { ownerId: this.owner.id, version });
    this.keys = this.keys.filter((key) => key.version !== version);
    this.record('key.discard', { version });
  }

  private open(key: KeyRow): Buffer | undefined {
    return this.change.sealer.open(sealContext(this.owner, key), key.sealed);
  }

  private async settle(): Promise<void> {
    for (const key of this.keys) {
      const next = settled(key, this.change.now);
      if (next === key) continue;
      await this.store(next);
      this.change.record(
        'key.disable',
        labelOf(this.owner),
        { version: key.version, reason: 'grace ended' },
        { actor: SCHEDULE },
      );
      this.changed = true;
    }
  }

  private async store(key: KeyRow): Promise<KeyRow> {
    const { ownerId, version, state, stateSince, retireAt, sealed } = key;
    await this.change.db.update(KeyRow, { ownerId, version }, { state, stateSince, retireAt, sealed });
    this.keys = this.keys.map((other) => (other.version === version ? key : other));
    return key;
  }

  private record(action: string, details: JsonObject): void {
    this.change.record(action, labelOf(this.owner), details);
    this.changed = true;
  }

  private async finish(): Promise<void> {
    if (!this.changed && !this.replan) return;
    const { id, lastVersion, policy } = this.owner;
    const nextStepAt = timeOf(plan(this.policy, this.keys, this.replan?.usage)[0]);
    await this.change.db.update(OwnerRow, { id }, { lastVersion, policy, nextStepAt });
    if (this.changed) notifyOwner(this.change, this.owner);
  }
}
