import { Injectable } from '@nestjs/common';
import { DataSource, type EntityManager } from 'typeorm';
import { KeyClock } from '../../platform/cluster/key-clock.js';
import { invalid } from '../../platform/errors/keyloft-error.js';
import { tagged } from '../../platform/http/etags.js';
import { pageOf, type Page, type PageQuery } from '../../platform/http/paging.js';
import { Keysets } from '../../platform/sealing/keysets.js';
import type { OwnerRow } from '../owners/owner.entity.js';
import { findOwner, type OwnerRef } from '../owners/owners.js';
import { noUsage, UsageReader } from '../usage/usage-reader.js';
import type { HourlyUsage, UsageQuery } from '../usage/usage.dto.js';
import { assess, type Assessment } from './assessment/assess.js';
import { primaryOf, type Facts } from './assessment/facts.js';
import { unrecorded } from './catch-up.js';
import { DamageScan } from './damage-scan.js';
import { destroyedKeys, holdingsOf, keysOf } from './key-queries.js';
import { KeyRulesByKind } from './key-rules.js';
import { shown } from './key-states.js';
import type { KeyRow } from './key.entity.js';
import type { KeyWithUsage } from './keys.dto.js';
import { Policy, policyTag, type Schedule } from './policy/policy.dto.js';

/** What an admin reads before deciding on a key. */
@Injectable()
export class KeyReports {
  private readonly db: EntityManager;

  constructor(
    dataSource: DataSource,
    private readonly usage: UsageReader,
    private readonly keysets: Keysets,
    private readonly damage: DamageScan,
    private readonly rules: KeyRulesByKind,
    private readonly clock: KeyClock,
  ) {
    this.db = dataSource.manager;
  }

  async keys(
    ref: OwnerRef,
    { limit, after, q = '' }: PageQuery,
    manages: boolean,
  ): Promise<Page<KeyWithUsage>> {
    if (after && !/^\d+$/.test(after)) throw invalid('after must be a key version.');
    const owner = await findOwner(this.db, ref);
    const start = Number(after ?? 0);
    const facts = await this.factsOf(owner);
    const fits = (key: KeyRow): boolean =>
      key.version > start && shown(key, facts.time).state.includes(q.toLowerCase());
    const gone = 'destroyed'.includes(q.toLowerCase())
      ? await destroyedKeys(this.db, owner, start, limit + 1)
      : [];
    // One that was destroyed between the two reads is in both.
    const all = [...new Map([...facts.keys, ...gone].map((key) => [key.version, key])).values()];
    const uses = await this.usage.byVersion(this.db, owner.id, all);
    const assessment = assess({ ...facts, uses, manages });
    return pageOf(
      all.filter(fits).sort((a, b) => a.version - b.version),
      limit,
      ({ version }) => String(version),
      (key) => ({ ...assessment.key(key), usage: uses.get(key.version) ?? noUsage() }),
    );
  }

  async hours(ref: OwnerRef, query: UsageQuery): Promise<Page<HourlyUsage>> {
    return this.usage.byHour(this.db, (await findOwner(this.db, ref)).id, query, this.clock.now());
  }

  async policy(ref: OwnerRef): Promise<Schedule> {
    const owner = await findOwner(this.db, ref);
    const { rotationPolicy, nextStep, steps } = await this.outlook(owner);
    return tagged({ ...rotationPolicy, nextStep, steps }, policyTag(owner));
  }

  /** The part of an owner's GET that concerns its keys. */
  async outlook(
    owner: OwnerRow,
  ): Promise<{ primaryVersion: number | null; rotationPolicy: Policy } & Assessment['schedule']> {
    const facts = await this.factsOf(owner);
    if (facts.policy.retireAfterIdleSeconds !== null)
      facts.uses = await this.usage.lastUses(this.db, owner.id);
    return {
      primaryVersion: primaryOf(facts)?.version ?? null,
      rotationPolicy: facts.policy,
      ...assess(facts).schedule,
    };
  }

  /** The facts as a change would find them, but without uses. */
  private async factsOf(owner: OwnerRow): Promise<Facts> {
    const [keys, { holders }, sealer] = await this.db.transaction(
      'REPEATABLE READ',
      async (db) =>
        [await keysOf(db, owner), await holdingsOf(db, owner), await this.keysets.sealer(db)] as const,
    );
    const policy = { ...new Policy(), ...owner.policy };
    const facts = {
      keys,
      policy,
      rules: this.rules.of(owner),
      time: this.clock.time,
      uses: new Map(),
      holders,
      manages: true,
    };
    const events = unrecorded(facts, owner, sealer);
    if (events.length > 0) this.damage.suspect(owner.id);
    const latest = new Map(events.map(({ key }) => [key.version, key]));
    return { ...facts, keys: keys.map((key) => latest.get(key.version) ?? key) };
  }
}
