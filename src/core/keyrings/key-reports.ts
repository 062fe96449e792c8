import { Injectable } from '@nestjs/common';
import { DataSource, type EntityManager } from 'typeorm';
import { KeyClock } from '../../platform/cluster/key-clock.js';
import { invalid } from '../../platform/errors/keyloft-error.js';
import { pageOf, type Page, type PageQuery } from '../../platform/http/paging.js';
import { Keysets } from '../../platform/sealing/keysets.js';
import type { OwnerRow } from '../owners/owner.entity.js';
import { findOwner, type OwnerRef } from '../owners/owners.js';
import { noUsage, UsageReader } from '../usage/usage-reader.js';
import type { HourlyUsage, UsageQuery } from '../usage/usage.dto.js';
import { DamageScan } from './damage-scan.js';
import { destroyedKeys, keysOf } from './key-queries.js';
import { KeyRulesByKind } from './key-rules.js';
import { inspected } from './key-seal.js';
import { settled, type KeyState } from './key-states.js';
import { keyView } from './key-view.js';
import type { KeyRow } from './key.entity.js';
import type { KeyWithUsage } from './keys.dto.js';
import { plan, scheduleOf } from './assessment/plan.js';
import { Policy, type Schedule } from './policy/policy.dto.js';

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

  async keys(ref: OwnerRef, { limit, after, q = '' }: PageQuery): Promise<Page<KeyWithUsage>> {
    if (after && !/^\d+$/.test(after)) throw invalid('after must be a key version.');
    const owner = await findOwner(this.db, ref);
    const fits = (state: KeyState): boolean => state.includes(q.toLowerCase());
    const start = Number(after ?? 0);
    const present = (await this.presentKeys(owner)).filter(
      ({ state }) => state !== 'destroyed' && fits(state),
    );
    const gone = fits('destroyed') ? await destroyedKeys(this.db, owner, start, limit + 1) : [];
    // One that was destroyed between the two reads is in both.
    const keys = [...new Map([...present, ...gone].map((key) => [key.version, key])).values()]
      .filter(({ version }) => version > start)
      .sort((a, b) => a.version - b.version);
    const usage = await this.usage.byVersion(this.db, owner.id, keys);
    return pageOf(
      keys,
      limit,
      ({ version }) => String(version),
      (key) => ({
        ...keyView(key, this.rules.of(owner), this.clock.time),
        usage: usage.get(key.version) ?? noUsage(),
      }),
    );
  }

  async hours(ref: OwnerRef, query: UsageQuery): Promise<Page<HourlyUsage>> {
    return this.usage.byHour(this.db, (await findOwner(this.db, ref)).id, query, this.clock.now());
  }

  async policy(ref: OwnerRef): Promise<Schedule> {
    const { rotationPolicy, nextStep, steps } = await this.outlook(await findOwner(this.db, ref));
    return { ...rotationPolicy, nextStep, steps };
  }

  /** The part of an owner's GET that concerns its keys. */
  async outlook(
    owner: OwnerRow,
  ): Promise<{ primaryVersion: number | null; rotationPolicy: Policy } & ReturnType<typeof scheduleOf>> {
    const keys = await keysOf(this.db, owner);
    const rotationPolicy = { ...new Policy(), ...owner.policy };
    const usage =
      rotationPolicy.retireAfterIdleSeconds === null
        ? undefined
        : await this.usage.byVersion(this.db, owner.id, keys);
    const primaryVersion = keys.find(({ state }) => state === 'primary')?.version ?? null;
    const steps = plan(owner, keys, { rules: this.rules.of(owner), time: this.clock.time, usage });
    return { primaryVersion, rotationPolicy, ...scheduleOf(steps) };
  }

  /** The keys as they are now, which their rows may not say yet. */
  private async presentKeys(owner: OwnerRow): Promise<KeyRow[]> {
    const { time } = this.clock;
    const now = new Date(time.now);
    const [stored, sealer] = await this.db.transaction(
      'REPEATABLE READ',
      async (db) => [await keysOf(db, owner), await this.keysets.sealer(db)] as const,
    );
    const keys = stored.map((key) => inspected(sealer, owner, key, now));
    if (keys.some((key, index) => key !== stored[index])) this.damage.suspect(owner.id);
    return keys.map((key) => settled(key, time));
  }
}
