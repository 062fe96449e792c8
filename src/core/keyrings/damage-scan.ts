import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { Jobs } from '../../platform/cluster/jobs.js';
import { Log } from '../../platform/config/log.js';
import { Keysets } from '../../platform/sealing/keysets.js';
import { SCHEDULE } from '../changes/change.js';
import { Changes } from '../changes/changes.js';
import { OwnerRow } from '../owners/owner.entity.js';
import { labelOf, type OwnerIdentity } from '../owners/owners.js';
import { KeyRulesByKind } from './key-rules.js';
import { inspected } from './key-seal.js';
import type { KeyRow } from './key.entity.js';
import { KeyringEditor } from './keyring-editor.js';

const PAGE = 500;
const SUSPECTS_A_ROUND = 100;
const LEAST_REST_MS = 60_000;

const SELECT = `SELECT id, kind, name, version, state, sealed, damaged_at AS "damagedAt" FROM (
    SELECT * FROM keys WHERE (owner_id, version) > ($1, $2) AND state <> 'destroyed' ORDER BY owner_id, version LIMIT ${PAGE}) AS page
  JOIN owners ON id = owner_id ORDER BY id, version`;

type Row = OwnerIdentity & Pick<KeyRow, 'version' | 'state' | 'sealed' | 'damagedAt'>;

/** Finds stored keys that no longer open, also those that no request has asked for yet. */
@Injectable()
export class DamageScan {
  private readonly suspects = new Set<number>();
  private pass = { after: [0, 0], startsAt: performance.now() };

  constructor(
    private readonly dataSource: DataSource,
    private readonly keysets: Keysets,
    private readonly changes: Changes,
    private readonly rules: KeyRulesByKind,
    private readonly log: Log,
    jobs: Jobs,
  ) {
    jobs.add({ name: 'damaged keys', everyMs: 1000, run: () => this.round() });
  }

  /** Has an owner's keys looked at within a second. */
  suspect(owner: number): void {
    this.suspects.add(owner);
  }

  private async round(): Promise<void> {
    if (performance.now() >= this.pass.startsAt) await this.scanPage();
    for (const id of [...this.suspects].slice(0, SUSPECTS_A_ROUND)) {
      await this.record(id);
      this.suspects.delete(id);
    }
  }

  private async scanPage(): Promise<void> {
    const rows = await this.dataSource.query<Row[]>(SELECT, this.pass.after);
    // A root key rotation in between can only raise a false suspicion, which `record` clears.
    const sealer = await this.keysets.sealer(this.dataSource);
    const now = new Date();
    for (const row of rows)
      if (row.damagedAt || inspected(sealer, row, row, now) !== row) this.suspect(row.id);
    const last = rows[PAGE - 1];
    if (last) {
      this.pass.after = [last.id, last.version];
      return;
    }
    const took = performance.now() - this.pass.startsAt;
    this.pass = { after: [0, 0], startsAt: performance.now() + Math.max(LEAST_REST_MS, 10 * took) };
  }

  /** Opening the keyring for a change is what marks and unmarks its keys. */
  private record(id: number): Promise<void> {
    return this.changes.run(SCHEDULE, async (change) => {
      const owner = await change.db.findOneBy(OwnerRow, { id });
      if (!owner || !this.rules.canRead(owner)) return;
      const keys = await KeyringEditor.edit(change, owner, this.rules.of(owner), (keyring) => keyring.keys);
      for (const { version } of keys.filter(({ damagedAt }) => damagedAt !== null)) {
        this.log.error('A stored key is damaged. "keyloft status" says what to do.', undefined, {
          owner: labelOf(owner),
          version,
        });
      }
    });
  }
}
