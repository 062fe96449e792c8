import { hash, randomBytes } from 'node:crypto';
import { sameBytes } from '../../formats/encodings.js';
import type { JsonObject } from '../../formats/json.js';
import { Secret } from '../../formats/secret.js';
import { greatestLeadMs } from '../../platform/cluster/membership.js';
import { insertRow, updateRow } from '../../platform/database/sql.js';
import { KeyloftError } from '../../platform/errors/keyloft-error.js';
import { differences } from '../audit/differences.js';
import { SCHEDULE, type Change } from '../changes/change.js';
import { OwnerRow } from '../owners/owner.entity.js';
import { labelOf, notifyOwner } from '../owners/owners.js';
import type { KeyUsage } from '../usage/usage.dto.js';
import { destroyedKeysBy, keysOf, type KeyClue } from './key-queries.js';
import type { KeyRules } from './key-rules.js';
import { inspected, sealContext, unreadableKey } from './key-seal.js';
import {
  destroyed,
  disabled,
  enabled,
  MAX_KEYS,
  promoted,
  redated,
  settled,
  superseded,
  tooManyKeys,
} from './key-states.js';
import { keyView } from './key-view.js';
import { KeyRow, type HoldReason, type KeyOrigin } from './key.entity.js';
import { KeyView } from './keys.dto.js';
import { plan, summaryOf, type Step } from './assessment/plan.js';
import { Policy } from './policy/policy.dto.js';
import { enabledAgain, outlastingItsTokens, republished, signingUntil } from './timetable.js';

const digestOf = (bytes: Buffer): Buffer => hash('sha256', bytes, 'buffer');

interface Staging {
  byPolicy?: boolean;
  heldBack?: HoldReason;
  /** For the answer to a leak, which must not fail for lack of room */
  evenIfFull?: boolean;
}

/** Changes one keyring within a change. Each step writes its row and its audit entry. */
export class KeyringEditor {
  private changed = false;
  private replan: { usage?: ReadonlyMap<number, KeyUsage> } | undefined;

  private constructor(
    private readonly change: Change,
    readonly owner: OwnerRow,
    readonly rules: KeyRules,
    /** As stored, oldest first, without most destroyed ones. `key` gives one as it is now. */
    public keys: readonly KeyRow[],
  ) {}

  static async edit<T>(
    change: Change,
    owner: OwnerRow,
    rules: KeyRules,
    work: (keyring: KeyringEditor) => T | Promise<T>,
  ): Promise<T> {
    const stored = owner.lastVersion === 0 ? [] : await keysOf(change.db, owner);
    const editor = new KeyringEditor(change, owner, rules, stored);
    await editor.catchUp();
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
    return settled(this.stored(version), this.change.time);
  }

  view(key: KeyRow): KeyView {
    return keyView(key, this.rules, this.change.time);
  }

  get policy(): Policy {
    return this.owner.policy ?? new Policy();
  }

  setPolicy(policy: Policy): void {
    this.record('policy.set', { ...policy, changed: differences(this.policy, policy) });
    this.owner.policy = policy;
  }

  plan(usage?: ReadonlyMap<number, KeyUsage>): Step[] {
    return plan(this.owner, this.keys, { rules: this.rules, time: this.change.time, usage });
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

  /** The secret, for someone outside. From now on it may be in use, so no rotation takes the key back. */
  async handOut(key: KeyRow): Promise<Secret> {
    if (key.heldBack === 'rotation') await this.holdBack(key, null);
    return this.secretOf(key);
  }

  /** Keeps policies from promoting a staged key, or with null lets them. */
  async holdBack(key: KeyRow, heldBack: HoldReason | null): Promise<void> {
    if (key.state !== 'staged' || key.heldBack === heldBack) return;
    await this.store({ ...key, heldBack });
    this.replan ??= {};
  }

  /** Adds the destroyed keys that a step may concern to `keys`. */
  async recall(clue: KeyClue): Promise<void> {
    const loaded = ({ version }: Pick<KeyRow, 'version'>): boolean =>
      this.keys.some((key) => key.version === version);
    if (this.keys.length === 0 || ('version' in clue && loaded(clue))) return;
    const found = (await destroyedKeysBy(this.change.db, this.owner, clue)).filter((key) => !loaded(key));
    this.keys = [...this.keys, ...found].sort((a, b) => a.version - b.version);
  }

  /** The key, destroyed or not, that has this secret. */
  async holderOf(secret: Secret): Promise<KeyRow | undefined> {
    const identity = this.identityOf(secret.expose());
    const digest = digestOf(identity);
    await this.recall({ bucket: this.bucketOf(digest) });
    const holder = this.keys.find((key) => {
      const stored = this.open(key);
      return (
        stored &&
        (key.state === 'destroyed' ? sameBytes(stored, digest) : sameBytes(this.identityOf(stored), identity))
      );
    });
    return holder && settled(holder, this.change.time);
  }

  /** The first key is the primary, and every later one is staged. */
  async add(
    { secret, origin }: { secret: Secret; origin: KeyOrigin },
    { byPolicy = false, heldBack, evenIfFull }: Staging = {},
  ): Promise<KeyRow> {
    if (origin === 'imported') await this.refuseKnown(secret);
    const kid = this.rules.material.kid?.(secret) ?? null;
    if (this.rules.timetable && kid !== null) await this.refuseKnownKid(kid);
    if (!evenIfFull && this.keys.filter(({ state }) => state !== 'destroyed').length >= MAX_KEYS)
      throw tooManyKeys();
    const { db, now, sealer } = this.change;
    const version = ++this.owner.lastVersion;
    const state = version === 1 ? 'primary' : 'staged';
    const key: KeyRow = {
      ownerId: this.owner.id,
      version,
      state,
      sealed: sealer.seal(sealContext(this.owner, { version, state }), secret.expose()),
      byPolicy,
      createdAt: now,
      stateSince: now,
      retireAt: null,
      origin,
      leaked: false,
      damagedAt: null,
      heldBack: heldBack ?? null,
      digestBucket: null,
      kid,
      republishedAt: null,
      publishSeconds: this.rules.timetable?.publishSeconds ?? null,
      missedMs: this.change.time.missedMs,
      neededUntil: null,
      promotion: null,
    };
    await insertRow(db, KeyRow, key);
    this.keys = [...this.keys, key];
    this.record('key.add', { version, state, origin: byPolicy ? 'policy' : origin, kid: kid ?? undefined });
    return key;
  }

  async promote(version: number, graceSeconds: number | null): Promise<KeyRow> {
    const next = promoted(this.key(version), this.change.now);
    if (next.damagedAt)
      throw new KeyloftError(
        'invalid_state',
        `Key ${version} is damaged, and could sign nothing. Import its secret as a new key, or rotate.`,
      );
    const previous = this.primary;
    const { timetable } = this.rules;
    const retiring = superseded(previous, this.change.now, graceSeconds);
    await this.store(
      timetable ? outlastingItsTokens(retiring, timetable, await this.lastSigning()) : retiring,
    );
    // Any promotion settles what a waiting rotation set out to do.
    for (const key of this.keys.filter(({ promotion }) => promotion))
      await this.store({ ...key, promotion: null });
    this.record('key.promote', { version, previous: previous.version, graceSeconds });
    return this.store({ ...next, promotion: null });
  }

  /** Has Keyloft promote a staged key once its timetable allows. */
  schedule(key: KeyRow, graceSeconds: number | null, promoteAt: Date): Promise<KeyRow> {
    this.record('key.schedule', { version: key.version, promoteAt: promoteAt.toISOString(), graceSeconds });
    return this.store({ ...key, heldBack: null, promotion: { graceSeconds } });
  }

  /** Tokens that were signed under the earlier settings keep the key that they need. */
  async settingsChanged({ timetable }: KeyRules): Promise<void> {
    if (timetable && timetable.lifetimeSeconds > (this.rules.timetable?.lifetimeSeconds ?? 0))
      await this.store(signingUntil(this.primary, timetable, await this.lastSigning()));
    this.replan ??= {};
  }

  disable(version: number, reason: string): Promise<KeyRow> {
    const key = this.stored(version);
    const next = disabled(key, this.change.now);
    this.record('key.disable', { version, reason });
    this.change.unpublishes ||= !!this.rules.timetable;
    return this.store({ ...next, promotion: null, leaked: key.leaked || reason === 'disableOthers' });
  }

  async markLeaked(key: KeyRow): Promise<void> {
    await this.store({ ...key, leaked: true });
    this.record('key.leak', { version: key.version });
  }

  enable(version: number): Promise<KeyRow> {
    const next = enabled(this.key(version), this.change.now);
    this.record('key.enable', { version });
    const { timetable } = this.rules;
    return this.store(timetable ? enabledAgain(next, timetable, this.change.time) : next);
  }

  destroy(version: number): Promise<KeyRow> {
    const key = this.key(version);
    const next = destroyed(key, this.change.now);
    const secret = this.open(key);
    // A damaged key has no true digest. Nothing that its row holds may be sealed, since someone else may have chosen it.
    const digest = secret ? digestOf(this.identityOf(secret)) : randomBytes(32);
    this.record('key.destroy', { version });
    const sealed = this.change.sealer.seal(sealContext(this.owner, next), digest);
    return this.store({ ...next, sealed, damagedAt: null, digestBucket: this.bucketOf(digest) });
  }

  /** Takes back a key that a rotation staged but will not promote. Its version is not given out again. */
  async discard(version: number): Promise<void> {
    await this.change.db.delete(KeyRow, { ownerId: this.owner.id, version });
    this.keys = this.keys.filter((key) => key.version !== version);
    this.record('key.discard', { version });
  }

  /** The latest time that a node may put in a token before it obeys this change. */
  private async lastSigning(): Promise<Date> {
    return new Date(this.change.time.now + (await greatestLeadMs(this.change.db)));
  }

  private stored(version: number): KeyRow {
    const key = this.keys.find((candidate) => candidate.version === version);
    if (!key) throw new KeyloftError('not_found', `${labelOf(this.owner)} has no key ${version}.`);
    return key;
  }

  private async refuseKnown(secret: Secret): Promise<void> {
    const holder = await this.holderOf(secret);
    if (holder?.state === 'destroyed')
      throw new KeyloftError(
        'destroyed_secret',
        `That secret was key ${holder.version}, which was destroyed. It cannot come back.`,
      );
    if (holder) throw new KeyloftError('duplicate_secret', `That secret is already key ${holder.version}.`);
  }

  /** Verifiers would go on using the key that they already have under this id. A damaged key's copy may have it. */
  private async refuseKnownKid(kid: string): Promise<void> {
    await this.recall({ kid });
    const holder = this.keys.find((key) => key.kid === kid && !key.damagedAt);
    if (holder) throw new KeyloftError('duplicate_kid', `Key ${holder.version} has that kid. Give another.`);
  }

  private bucketOf(digest: Buffer): number {
    return this.change.sealer.bucketOf(String(this.owner.id), digest);
  }

  private identityOf(bytes: Buffer): Buffer {
    return this.rules.material.identity?.(Secret.from(bytes)) ?? bytes;
  }

  private open(key: KeyRow): Buffer | undefined {
    return this.change.sealer.open(sealContext(this.owner, key), key.sealed);
  }

  /** Writes down what has happened to the keys without anyone's doing. */
  private async catchUp(): Promise<void> {
    const { now, time, sealer } = this.change;
    const note = async (action: string, key: KeyRow, details: JsonObject = {}): Promise<void> => {
      await this.store(key);
      this.change.record(
        action,
        labelOf(this.owner),
        { version: key.version, ...details },
        { actor: SCHEDULE },
      );
      // A node may still hold a good copy of a damaged key, which it would drop if it heard of this.
      if (action === 'key.damage') this.replan ??= {};
      else this.changed = true;
    };
    const {
      keys: stored,
      rules: { timetable },
    } = this;
    for (const [index, key] of redated(stored, time).entries()) {
      if (key !== stored[index]) await note('key.redate', key);
      const found = inspected(sealer, this.owner, key, now);
      if (found !== key && found.damagedAt) await note('key.damage', found);
      // It was missing from the key set meanwhile.
      else if (found !== key)
        await note('key.recover', timetable ? republished(found, timetable, time) : found);
      // An earlier version gave such a key no end.
      if (timetable && found.state === 'retiring' && !found.retireAt)
        await this.store({ ...found, retireAt: enabledAgain(found, timetable, time).retireAt }).then(
          () => (this.changed = true),
        );
      if (settled(found, time) !== found)
        await note(
          'key.disable',
          { ...found, state: 'disabled', stateSince: now },
          { reason: 'grace ended' },
        );
    }
  }

  private async store(key: KeyRow): Promise<KeyRow> {
    const { ownerId, version, ...columns } = key;
    await updateRow(this.change.db, KeyRow, { ownerId, version }, columns);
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
    const planned = { ...summaryOf(this.plan(this.replan?.usage)), plannedAt: this.change.now };
    await updateRow(this.change.db, OwnerRow, { id }, { lastVersion, policy, ...planned });
    if (this.changed) notifyOwner(this.change, this.owner);
  }
}
