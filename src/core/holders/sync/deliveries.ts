import { hash } from 'node:crypto';
import { Secret } from '../../../formats/secret.js';
import type { Sql } from '../../../platform/database/sql.js';
import type { Sealer } from '../../../platform/sealing/sealer.js';
import type { KeyRules } from '../../keyrings/key-rules.js';
import { sealContext, unreadableKey } from '../../keyrings/key-seal.js';
import { verifies } from '../../keyrings/key-states.js';
import type { HeldOwner } from './held-owners.js';
import type { Delivery, HeldKey, Word } from './sync.dto.js';

interface Opened {
  /** The keys that verify, the primary first */
  keys: HeldKey[];
  damaged: number | undefined;
  details?: Pick<Delivery, 'details' | 'detailsTag'>;
}

/** Puts together what programs get in one round. Each owner is opened once, however many ask. */
export class Deliveries {
  private readonly opened = new Map<HeldOwner, Opened>();

  constructor(
    private readonly sql: Sql,
    private readonly sealer: Sealer,
  ) {}

  async for(word: Word, owner: HeldOwner, rules: KeyRules): Promise<Delivery> {
    const opened = this.opened.get(owner) ?? this.open(owner, rules);
    this.opened.set(owner, opened);
    // A file may hold the last good copy of a damaged key, and must not be written without it.
    if (opened.damaged !== undefined && !word.local) throw unreadableKey(word.owner, opened.damaged);
    const delivery = {
      owner: word.owner,
      holder: word.holder,
      revision: owner.revisions?.revision ?? 0,
      keys: opened.keys.filter(({ state }) => word.verifies || state === 'primary'),
      settings: owner.row.settings,
    };
    if (!word.local || !rules.details) return delivery;
    if (!opened.details) {
      const details = await rules.details(this.sql, owner.row.id);
      opened.details = { details, detailsTag: hash('sha256', JSON.stringify(details), 'base64url') };
    }
    const { details, detailsTag } = opened.details;
    return { ...delivery, detailsTag, details: detailsTag === word.detailsTag ? undefined : details };
  }

  private open({ row, keys }: HeldOwner, { material }: KeyRules): Opened {
    const opened: Opened = { keys: [], damaged: undefined };
    for (const key of keys
      .filter(verifies)
      .sort((a, b) => +(b.state === 'primary') - +(a.state === 'primary'))) {
      const bytes = this.sealer.open(sealContext(row, key), key.sealed);
      if (!bytes) {
        opened.damaged = key.version;
        continue;
      }
      const secret = Secret.from(bytes);
      opened.keys.push({
        id: key.id ?? '',
        version: key.version,
        state: key.state as HeldKey['state'],
        retireAt: key.retireAt?.toISOString() ?? null,
        kid: material.kid?.(secret),
        ...(material.publicHalf
          ? { publicKey: material.publicHalf(secret) as HeldKey['publicKey'] }
          : material.reveal(secret, undefined)),
      });
    }
    return opened;
  }
}

/** The versions whose secrets a holder has been given, with these. Destroyed ones drop out, so that the list stays short. */
export function delivered(before: number[], { keys }: Delivery, owner: HeldOwner): number[] {
  const added = keys.filter(({ secret, version }) => secret !== undefined && !before.includes(version));
  if (added.length === 0) return before;
  const live = (version: number): boolean =>
    owner.keys.some((key) => key.version === version && key.state !== 'destroyed');
  return [...before.filter(live), ...added.map(({ version }) => version)];
}
