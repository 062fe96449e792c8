import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { Membership } from '../../platform/cluster/membership.js';
import { rootKeyFile } from '../../platform/config/environment.js';
import { readSecretFile, writeSecretFile } from '../../platform/config/secret-file.js';
import { Settings } from '../../platform/config/settings.js';
import { KeyloftError } from '../../platform/errors/keyloft-error.js';
import { warned, type Warning } from '../../platform/http/schemas.js';
import type { Keyset } from '../../platform/sealing/keyset.js';
import { Keysets } from '../../platform/sealing/keysets.js';
import { fingerprintsIn, generateRootKey, RootKeys } from '../../platform/sealing/root-keys.js';
import { lastLink } from '../audit/chain.js';
import type { Actor, Change } from '../changes/change.js';
import { Changes, partlyDone } from '../changes/changes.js';
import { resealCallers, resealKeys, type Progress } from './resealing.js';
import type { RootKeyRotated, RootKeyState } from './root-key.dto.js';

const TARGET = 'root-key';
const KEYSET_CHANGED = { topic: 'keyset', item: '' };

/**
 * Rotates in many small changes: add a keyset, move the rows to it, drop the old one. Between any two, every row
 * opens under one of the stored keysets, so a crash loses nothing and the same call finishes the work.
 */
@Injectable()
export class RootKeyService {
  constructor(
    private readonly dataSource: DataSource,
    private readonly changes: Changes,
    private readonly keysets: Keysets,
    private readonly rootKeys: RootKeys,
    private readonly membership: Membership,
    private readonly settings: Settings,
  ) {}

  async state(): Promise<RootKeyState> {
    const { current, earlier, rootFingerprints: needed } = await this.keysets.sealer(this.dataSource);
    return {
      fingerprint: current.root.fingerprint,
      needed,
      held: this.rootKeys.fingerprints,
      unfinished: earlier.length > 0,
    };
  }

  async rotate(actor: Actor): Promise<RootKeyRotated> {
    const warnings: Warning[] = [];
    const keyset = await this.changes.run(actor, (change) => this.begin(change, warnings));
    return this.finish(actor, keyset, warnings).catch(
      partlyDone('The rotation is unfinished: keep both root keys, and call it again.'),
    );
  }

  private async finish(
    actor: Actor,
    { generation, root }: Keyset,
    warnings: Warning[],
  ): Promise<RootKeyRotated> {
    const keys = await this.inBatches(actor, resealKeys, [0, 0]);
    const callers = await this.inBatches(actor, resealCallers, '');
    const damaged = keys.damaged + callers.damaged;
    await this.changes.run(actor, async (change) => {
      if (!change.sealer.earlier.some((keyset) => keyset.generation < generation)) return;
      await this.keysets.dropBefore(change.db, generation);
      change.record('root-key.rotate', TARGET, { fingerprint: root.fingerprint, damaged });
      change.notify(KEYSET_CHANGED);
    });
    if (damaged > 0)
      warnings.push({
        code: 'damaged_rows',
        detail: `${damaged} keys or callers had been changed outside Keyloft, and stay unusable.`,
      });
    return {
      fingerprint: root.fingerprint,
      keys: keys.resealed,
      callers: callers.resealed,
      ...warned(warnings),
    };
  }

  private async begin(change: Change, warnings: Warning[]): Promise<Keyset> {
    const { current, earlier } = change.sealer;
    const unchanged = (): boolean => this.rootKeys.newest.fingerprint === current.root.fingerprint;
    if (earlier.length > 0 && unchanged()) return current;
    if (this.settings.rootKey === undefined)
      warnings.push(...(await this.takeKeyFile(change.sealer.rootFingerprints)));
    if (unchanged()) {
      warnings.push({
        code: 'root_key_unchanged',
        detail: `The first key in ${this.rootKeys.source} was already in use, so only the keys below it are new.`,
      });
    }
    const root = this.rootKeys.newest;
    const lacking = await this.membership.othersWithout(change.db, root.fingerprint);
    if (lacking.length > 0) {
      throw new KeyloftError(
        'root_key_missing',
        `These nodes lack the root key ${root.fingerprint}: ${lacking.join(', ')}. Restart them with "new,old" first.`,
      );
    }
    await this.keysets.add(change.db, current.successor(root, (await lastLink(change.db)).seq + 1));
    change.sealer = await this.keysets.sealer(change.db);
    change.record('root-key.begin', TARGET, { from: current.root.fingerprint, to: root.fingerprint });
    change.notify(KEYSET_CHANGED);
    return change.sealer.current;
  }

  /** The embedded default. A new key is on disk, beside the old, before anything is sealed with it. */
  private async takeKeyFile(inUse: readonly string[]): Promise<Warning[]> {
    const file = rootKeyFile(this.settings.dataDir);
    const stored = await readSecretFile(file).catch(() => undefined);
    if (stored === undefined || !inUse.every((fingerprint) => fingerprintsIn(stored).includes(fingerprint))) {
      throw new KeyloftError(
        'root_key_missing',
        `${file} no longer holds the root key in use. Put that key back in it first.`,
      );
    }
    const single = !stored.includes(',');
    const text = single ? `${generateRootKey()},${stored}` : stored;
    if (single) await writeSecretFile(file, `${text}\n`);
    this.rootKeys.replace(text);
    const detail = `${file} now holds "new,old". Back up the new key, then move the old one to where your earlier backups are.`;
    return single ? [{ code: 'root_key_file_changed', detail }] : [];
  }

  private async inBatches<Cursor>(
    { name }: Actor,
    reseal: (change: Change, after: Cursor) => Promise<Progress<Cursor>>,
    start: NoInfer<Cursor>,
  ): Promise<{ resealed: number; damaged: number }> {
    const total = { resealed: 0, damaged: 0 };
    for (let cursor: Cursor | undefined = start; cursor !== undefined;) {
      const after: Cursor = cursor;
      // Nodes need not hear of these: what they hold in memory opens as before.
      const progress: Progress<Cursor> = await this.changes.run({ name }, (change) => reseal(change, after));
      total.resealed += progress.resealed;
      total.damaged += progress.damaged;
      cursor = progress.next;
    }
    return total;
  }
}
