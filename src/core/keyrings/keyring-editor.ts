import { canonicalJson, type JsonObject } from '../../formats/json.js';
import type { Secret } from '../../formats/secret.js';
import { greatestLeadMs, secondsOfSilentNodes } from '../../platform/cluster/membership.js';
import { updateRow } from '../../platform/database/sql.js';
import { differences } from '../audit/differences.js';
import { SCHEDULE, type Change } from '../changes/change.js';
import { OwnerRow } from '../owners/owner.entity.js';
import { labelOf, notifyOwner } from '../owners/owners.js';
import { assess } from './assessment/assess.js';
import { pendingKey, type Facts, type Uses } from './assessment/facts.js';
import { demandNone, obstaclesTo } from './assessment/obstacles.js';
import { graceMayRun } from './assessment/holdings.js';
import { plan, summaryOf } from './assessment/plan.js';
import { unrecorded } from './catch-up.js';
import { holdingsOf, keysOf } from './key-queries.js';
import type { KeyRules } from './key-rules.js';
import {
  alreadyPending,
  isFull,
  moved,
  superseded,
  tooManyKeys,
  withGrace,
  type KeyAction,
} from './key-states.js';
import type { KeyView } from './key-view.dto.js';
import { newKey, type HoldReason, type KeyOrigin, type KeyRow, type Promotion } from './key.entity.js';
import { Policy } from './policy/policy.dto.js';
import { StoredKeyring } from './stored-keyring.js';
import {
  ending,
  isPublished,
  outlastingItsTokens,
  published,
  republished,
  signingUntil,
} from './timetable.js';

interface Staging {
  byPolicy?: boolean;
  heldBack?: HoldReason;
  /** For the answer to a leak, which must not fail for lack of room */
  evenIfFull?: boolean;
}

/** Changes one keyring within a change. Each step asks the assessment, and writes its row and its audit entry. */
export class KeyringEditor extends StoredKeyring {
  /** Whoever disables a key without force must fill this in first. */
  uses: Uses = new Map();
  /** False while a caller with `rotate` alone acts */
  manages = true;
  private holdings: Awaited<ReturnType<typeof holdingsOf>> = { revision: null, holders: [] };
  private changed = false;
  private replan = false;

  static async edit<T>(
    change: Change,
    owner: OwnerRow,
    rules: KeyRules,
    work: (keyring: KeyringEditor) => T | Promise<T>,
  ): Promise<T> {
    const stored = owner.lastVersion === 0 ? [] : await keysOf(change.db, owner);
    const editor = new KeyringEditor(change, owner, rules, stored);
    if (stored.length > 0) editor.holdings = await holdingsOf(change.db, owner);
    await editor.catchUp();
    const result = await work(editor);
    await editor.finish();
    return result;
  }

  get policy(): Policy {
    return this.owner.policy ?? new Policy();
  }

  get facts(): Facts {
    const { keys, policy, rules, uses, manages } = this;
    return { keys, policy, rules, uses, manages, time: this.change.time, holders: this.holdings.holders };
  }

  view({ version }: KeyRow): KeyView {
    return assess(this.facts).key(this.key(version));
  }

  setPolicy(policy: Policy): void {
    const changed = differences(this.policy, policy);
    if (Object.keys(changed).length > 0) this.record('policy.set', { ...policy, changed });
    this.owner.policy = policy;
  }

  /** Has the next step's time worked out again, even if no key changes. */
  reschedule(): void {
    this.replan = true;
  }

  /** For after a change to the holders, which may start or stop a grace, or let a step go on. */
  async holdersChanged(): Promise<void> {
    this.holdings = await holdingsOf(this.change.db, this.owner);
    await this.timeGraces();
    this.reschedule();
  }

  /** A person's promotion gets the policy's grace, unless it names its own. */
  graceFor(asked: number | null | undefined): number | null {
    return asked === undefined ? this.policy.graceSeconds : asked;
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
    this.reschedule();
  }

  /** The first key is the primary, and every later one is staged. */
  async add(
    { secret, origin }: { secret: Secret; origin: KeyOrigin },
    { byPolicy = false, heldBack, evenIfFull }: Staging = {},
  ): Promise<KeyRow> {
    if (origin === 'imported') await this.refuseKnown(secret);
    const kid = this.rules.material.kid?.(secret) ?? null;
    const key = { ...this.draft(origin), byPolicy, heldBack: heldBack ?? null, kid };
    if (isPublished(key) && kid !== null) await this.refuseKnownKid(kid);
    if (!evenIfFull && isFull(this.keys)) throw tooManyKeys();
    const { version, state } = key;
    this.owner.lastVersion = version;
    this.record('key.add', { version, state, origin: byPolicy ? 'policy' : origin, kid: kid ?? undefined });
    return this.insert(key, secret);
  }

  /** The key that `add` would make, without its secret. */
  draft(origin: KeyOrigin): KeyRow {
    return published(newKey(this.owner, origin, this.change.now), this.facts);
  }

  async promote(version: number, graceSeconds: number | null, force: boolean): Promise<KeyRow> {
    const next = this.enforced('promote', version, force);
    // A node that is cut off goes on signing with the old key, so holders must keep that one until the node stops.
    const held = graceSeconds !== null && this.holdings.holders.some(({ verifies }) => verifies);
    const grace = held ? Math.max(graceSeconds, await secondsOfSilentNodes(this.change.db)) : graceSeconds;
    const previous = await this.stoppingToSign(superseded(this.primary, this.change.now, grace));
    await this.store({ ...outlastingItsTokens(previous), primaryAtRevision: this.holdings.revision });
    // Any promotion ends one that was pending.
    for (const key of this.keys.filter(({ promotion }) => promotion))
      await this.store({ ...key, promotion: null });
    this.record('key.promote', { version, previous: previous.version, graceSeconds });
    await this.store(next);
    await this.timeGraces();
    return next;
  }

  /** Has Keyloft promote a key as soon as nothing stands in the way. An owner has one such key at most. */
  async schedule(key: KeyRow, promotion: Promotion): Promise<KeyRow> {
    this.enforced('promote', key.version, true);
    const other = pendingKey(this.facts);
    if (other && other.version !== key.version) throw alreadyPending(other);
    if (canonicalJson(key.promotion) === canonicalJson(promotion)) return key;
    if (promotion.at !== undefined) this.change.needs('timed-promotions');
    const pending = await this.store({ ...key, heldBack: null, promotion });
    const { graceSeconds, force } = promotion;
    this.record('key.schedule', {
      version: key.version,
      promoteAt: this.view(key).promoteAt,
      graceSeconds,
      force,
    });
    return pending;
  }

  /** Tokens that were signed under the earlier settings keep the key that they need. */
  async settingsChanged(earlier: KeyRules): Promise<void> {
    if ((earlier.timetable?.lifetimeSeconds ?? 0) > (this.rules.timetable?.lifetimeSeconds ?? 0))
      await this.store(await this.stoppingToSign(this.primary, earlier));
    this.reschedule();
  }

  /** For any reason but `asked`, it goes ahead as with force. */
  disable(version: number, reason: string): Promise<KeyRow> {
    const next = this.enforced('disable', version, reason !== 'asked');
    this.record('key.disable', { version, reason });
    this.change.unpublishes ||= isPublished(next);
    return this.store({ ...next, leaked: next.leaked || reason === 'disableOthers' });
  }

  async endGraces(): Promise<void> {
    for (const key of this.keys.filter((stored) => this.key(stored.version) !== stored)) {
      const ended = { ...moved(key, 'disable', this.change.now), retireAt: key.retireAt };
      await this.note('key.disable', ended, { reason: 'grace ended' });
    }
  }

  async markLeaked(key: KeyRow): Promise<void> {
    await this.store({ ...key, leaked: true });
    this.record('key.leak', { version: key.version });
  }

  async enable(version: number): Promise<KeyRow> {
    const next = this.enforced('enable', version);
    this.record('key.enable', { version });
    // A holder may have dropped the key since its last word.
    const forget = 'UPDATE holders SET has = array_remove(has, $2) WHERE owner_id = $1 AND $2 = ANY(has)';
    if (this.holdings.holders.length > 0) await this.change.db.query(forget, [this.owner.id, version]);
    const key = await this.store({
      ...ending(republished(next, this.facts), this.facts),
      disabledAtRevision: this.holdings.revision,
    });
    if (this.holdings.holders.length > 0) await this.holdersChanged();
    return key;
  }

  destroy(version: number): Promise<KeyRow> {
    const next = this.enforced('destroy', version);
    this.record('key.destroy', { version });
    return this.erase(next);
  }

  /** Takes back a key that a rotation staged but will not promote. Its version is not given out again. */
  async discard(version: number): Promise<void> {
    // A program may have been given it, and must be able to name it.
    if (this.holdings.revision !== null) {
      await this.disable(version, 'discarded');
      return;
    }
    await this.remove(version);
    this.record('key.discard', { version });
  }

  /** Throws if something stands in the way. Otherwise it gives the key as the action leaves it. */
  private enforced(action: KeyAction, version: number, force: boolean = false): KeyRow {
    const key = this.key(version);
    demandNone(obstaclesTo(action, key, this.facts), force);
    return moved(key, action, this.change.now);
  }

  private async timeGraces(): Promise<void> {
    // Newest first, since whether a key's grace may run depends on the newer ones.
    for (const key of this.keys.toReversed()) {
      const next = withGrace(
        key,
        key.state !== 'retiring' || graceMayRun(key, this.facts),
        this.change.time.now,
      );
      if (next !== key)
        await this.note('key.grace', next, { retireAt: next.retireAt?.toISOString() ?? null });
    }
  }

  /** A node may go on signing for a moment, or date its tokens ahead. */
  private async stoppingToSign(key: KeyRow, rules: KeyRules = this.rules): Promise<KeyRow> {
    if (!isPublished(key)) return key;
    return signingUntil(key, rules, this.change.time.now + (await greatestLeadMs(this.change.db)));
  }

  private async catchUp(): Promise<void> {
    for (const { action, key } of unrecorded(this.facts, this.owner, this.change.sealer))
      await this.note(action, key);
    await this.endGraces();
  }

  /** Records what nobody asked for. */
  private async note(action: string, key: KeyRow, details: JsonObject = {}): Promise<void> {
    await this.store(key);
    this.change.record(
      action,
      labelOf(this.owner),
      { version: key.version, ...details },
      { actor: SCHEDULE },
    );
    // A node may still hold a good copy of a damaged key, which it would drop if it heard of this.
    if (action === 'key.damage') this.reschedule();
    else this.changed = true;
  }

  private record(action: string, details: JsonObject): void {
    this.change.record(action, labelOf(this.owner), details);
    this.changed = true;
  }

  private async finish(): Promise<void> {
    if (!this.changed && !this.replan) return;
    await this.timeGraces();
    const { id, lastVersion, policy } = this.owner;
    const planned = { ...summaryOf(plan(this.facts)), plannedAt: this.change.now };
    await updateRow(this.change.db, OwnerRow, { id }, { lastVersion, policy, ...planned });
    if (this.changed) notifyOwner(this.change, this.owner);
  }
}
