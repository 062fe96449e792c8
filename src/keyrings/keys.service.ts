import { Injectable } from '@nestjs/common';

import type { Actor, Change } from '../audit/change.js';
import { Changes, partlyDone } from '../audit/changes.js';
import { Confirmations } from '../cluster/confirmations.js';
import { KeyloftError } from '../errors/keyloft-error.js';
import { warned, type Warning } from '../http/schemas.js';
import { verifies } from './key-states.js';
import { keyView } from './key-view.js';
import type { KeyRow } from './key.entity.js';
import { KeyringEditor } from './keyring-editor.js';
import type {
  AddedKey,
  AddKeyDto,
  ChangedKey,
  ForceDto,
  PromoteDto,
  RevealDto,
  RevealedKey,
  RotateDto,
} from './keys.dto.js';
import { findOwner, labelOf, type OwnerRef } from './owner.entity.js';
import { plan, scheduleOf } from './policy/plan.js';
import type { Policy, Schedule } from './policy/policy.dto.js';
import { newSecret, showSecret, type NewSecret } from './secret-input.js';
import { UsageReader } from './usage/usage-reader.js';

/** What a kind wants said about steps that suit its format badly. */
export interface KeyAdvice {
  onGenerated?: Warning;
  onGrace?: Warning;
}

export type KeyringRef = OwnerRef & { advice: KeyAdvice };

export function secretWarnings({ generated, warnings }: NewSecret, { onGenerated }: KeyAdvice): Warning[] {
  return generated && onGenerated ? [onGenerated] : warnings;
}

function graceWarnings(graceSeconds: number | null, { onGrace }: KeyAdvice): Warning[] {
  return graceSeconds !== null && onGrace ? [onGrace] : [];
}

@Injectable()
export class KeysService {
  constructor(
    private readonly changes: Changes,
    private readonly confirmations: Confirmations,
    private readonly usage: UsageReader,
  ) {}

  async add(actor: Actor, ref: KeyringRef, dto: AddKeyDto): Promise<AddedKey> {
    const fresh = newSecret(dto);
    const key = await this.edit(actor, ref, (keyring) => stage(keyring, fresh));
    return { ...keyView(key), ...fresh.shown, ...warned(secretWarnings(fresh, ref.advice)) };
  }

  async promote(actor: Actor, ref: KeyringRef, version: number, dto: PromoteDto): Promise<ChangedKey> {
    // The key may have been staged a moment ago, and no node may sign with it before the others can verify it.
    await this.confirmations.waitForAll();
    return this.edit(actor, ref, async (keyring) => {
      const graceSeconds = keyring.graceFor(dto.graceSeconds);
      return {
        ...keyView(await keyring.promote(version, graceSeconds)),
        ...warned(graceWarnings(graceSeconds, ref.advice)),
      };
    });
  }

  /** Two changes, each confirmed by the nodes: stage, then promote. */
  async rotate(actor: Actor, ref: KeyringRef, dto: RotateDto): Promise<AddedKey> {
    const fresh = newSecret(dto);
    const staged = await this.edit(actor, ref, async (keyring) => {
      const conflict = primaryConflict(keyring, dto);
      if (conflict) throw conflict;
      // A rotation that was interrupted has left this very secret staged.
      const earlier = fresh.generated ? undefined : keyring.holderOf(fresh.secret);
      return earlier?.state === 'staged'
        ? { key: earlier, own: false }
        : { key: await stage(keyring, fresh), own: true };
    });
    const outcome = await this.edit(actor, ref, (keyring) => finishRotation(keyring, staged, dto)).catch(
      partlyDone(`Key ${staged.key.version} was staged, but not promoted.`),
    );
    if (outcome instanceof KeyloftError) throw outcome;
    const warnings = [
      ...secretWarnings(fresh, ref.advice),
      ...graceWarnings(outcome.graceSeconds, ref.advice),
    ];
    return { ...keyView(outcome.key), ...fresh.shown, ...warned(warnings) };
  }

  disable(actor: Actor, ref: OwnerRef, version: number, { force }: ForceDto): Promise<ChangedKey> {
    return this.edit(actor, ref, async (keyring, { db, now }) => {
      // The state is checked first, since force would not help with that. A refusal rolls the step back.
      const key = await keyring.disable(version, force ? 'forced' : 'asked');
      if (!force) await this.usage.refuseIfInUse(db, keyring.owner.id, [version], now);
      return keyView(key);
    });
  }

  enable(actor: Actor, ref: OwnerRef, version: number): Promise<ChangedKey> {
    return this.edit(actor, ref, async (keyring) => keyView(await keyring.enable(version)));
  }

  destroy(actor: Actor, ref: OwnerRef, version: number): Promise<ChangedKey> {
    return this.edit(actor, ref, async (keyring) => keyView(await keyring.destroy(version)));
  }

  reveal(actor: Actor, ref: OwnerRef, version: number, { secretEncoding }: RevealDto): Promise<RevealedKey> {
    return this.edit(actor, ref, (keyring, change) => {
      change.record('key.reveal', labelOf(ref), { version });
      return Promise.resolve({
        version,
        ...showSecret(keyring.secretOf(keyring.key(version)), secretEncoding),
      });
    });
  }

  setPolicy(actor: Actor, ref: KeyringRef, policy: Policy): Promise<Schedule> {
    const { onGenerated } = ref.advice;
    const warnings = [
      ...graceWarnings(policy.graceSeconds, ref.advice),
      ...(policy.stageEverySeconds !== null && onGenerated ? [onGenerated] : []),
    ];
    return this.edit(actor, ref, async (keyring, { db }) => {
      keyring.setPolicy(policy);
      const steps = plan(policy, keyring.keys, await this.usage.byVersion(db, keyring.owner.id));
      return { ...policy, ...scheduleOf(steps), ...warned(warnings) };
    });
  }

  edit<T>(
    actor: Actor,
    ref: OwnerRef,
    work: (keyring: KeyringEditor, change: Change) => Promise<T>,
  ): Promise<T> {
    return this.changes.run(actor, async (change) => {
      const owner = await findOwner(change.db, ref);
      if (owner.lastVersion === 0)
        throw new KeyloftError('no_keyring', `${labelOf(owner)} is public, and has no keys.`);
      return KeyringEditor.edit(change, owner, (keyring) => work(keyring, change));
    });
  }
}

export function stage(keyring: KeyringEditor, { secret, generated }: NewSecret): Promise<KeyRow> {
  return keyring.add(secret, generated ? 'generated' : 'imported');
}

function primaryConflict(
  { primary }: KeyringEditor,
  { expectedPrimary }: RotateDto,
): KeyloftError | undefined {
  if (expectedPrimary === undefined || expectedPrimary === primary.version) return undefined;
  return new KeyloftError(
    'primary_changed',
    `The primary is key ${primary.version}, not key ${expectedPrimary} (expectedPrimary).`,
  );
}

/** Returns a conflict rather than throwing it, so that taking back the staged key is committed. */
async function finishRotation(
  keyring: KeyringEditor,
  { key: staged, own }: { key: KeyRow; own: boolean },
  dto: RotateDto,
): Promise<{ key: KeyRow; graceSeconds: number | null } | KeyloftError> {
  const { version } = staged;
  if (keyring.owner.id !== staged.ownerId)
    return new KeyloftError('primary_changed', 'The owner was deleted during the rotation.');
  const graceSeconds = dto.disableOthers ? null : keyring.graceFor(dto.graceSeconds);
  // A policy may have promoted the key in between.
  if (keyring.primary.version !== version) {
    const conflict = primaryConflict(keyring, dto);
    if (conflict && own && keyring.key(version).state === 'staged') await keyring.discard(version);
    if (conflict) return conflict;
    await keyring.promote(version, graceSeconds);
  }
  const others = dto.disableOthers
    ? keyring.keys.filter((key) => key.version !== version && verifies(key))
    : [];
  for (const other of others) await keyring.disable(other.version, 'disableOthers');
  return { key: keyring.primary, graceSeconds };
}
