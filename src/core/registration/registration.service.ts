import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { Repository } from 'typeorm';
import { inScope } from '../../formats/scope.js';
import { invalid } from '../../platform/errors/keyloft-error.js';
import { fetchPage, type Page } from '../../platform/http/paging.js';
import { warned } from '../../platform/http/schemas.js';
import { differences } from '../audit/differences.js';
import type { CallerActor } from '../callers/acting.js';
import { demand } from '../callers/gate.js';
import type { Actor } from '../changes/change.js';
import { Changes } from '../changes/changes.js';
import { keysOf } from '../keyrings/key-queries.js';
import { KeyReports } from '../keyrings/key-reports.js';
import { KeyRulesByKind } from '../keyrings/key-rules.js';
import { settled, verifies } from '../keyrings/key-states.js';
import { KeyringEditor } from '../keyrings/keyring-editor.js';
import type { ForceDto } from '../keyrings/keys.dto.js';
import { newSecret } from '../keyrings/new-secret.js';
import { refuseIfNeeded } from '../keyrings/timetable.js';
import { OwnerRow } from '../owners/owner.entity.js';
import {
  findOwner,
  insertOwner,
  labelOf,
  notifyOwner,
  OWNER_DELETED_TOPIC,
  type OwnerRef,
} from '../owners/owners.js';
import { ActivityService } from '../usage/activity.service.js';
import { UsageReader } from '../usage/usage-reader.js';
import type { OwnerKind, Registration } from './owner-kind.js';
import { OwnerQuery } from './registration.dto.js';

function settingsOf(kind: OwnerKind, dto: Registration): object {
  const given = Object.fromEntries(Object.entries(dto).filter(([name]) => name in kind.settingsSchema));
  return kind.normalised?.(given) ?? given;
}

function viewOf({ name, settings, createdAt }: OwnerRow): object {
  return { name, ...settings, createdAt: createdAt.toISOString() };
}

@Injectable()
export class RegistrationService {
  constructor(
    @InjectRepository(OwnerRow) private readonly rows: Repository<OwnerRow>,
    private readonly changes: Changes,
    private readonly reports: KeyReports,
    private readonly rules: KeyRulesByKind,
    private readonly usage: UsageReader,
    private readonly activity: ActivityService,
  ) {}

  async register(actor: CallerActor, kind: OwnerKind, dto: Registration): Promise<object> {
    const authorise = (): void => demand(actor.caller, 'manage', kind.name, dto.name);
    authorise();
    const settings = settingsOf(kind, dto);
    const rules = kind.keyRules(settings);
    const fresh = (kind.hasKeyring?.(settings) ?? true) ? await newSecret(rules, dto) : undefined;
    if (!fresh && dto.secret !== undefined)
      throw invalid(`secret must be left out: a public ${kind.title.toLowerCase()} has none.`);
    const warnings = [...(fresh?.warnings ?? []), ...(kind.review?.(settings, dto.name) ?? [])];
    return this.changes.run(actor, async (change) => {
      authorise();
      for (const capability of kind.needs?.(settings) ?? []) change.needs(capability);
      const owner = await insertOwner(change, { kind: kind.name, name: dto.name }, settings);
      const key = fresh && (await KeyringEditor.edit(change, owner, rules, (keyring) => keyring.add(fresh)));
      const added = await kind.afterRegistration?.run(change, owner, dto);
      return {
        ...viewOf(owner),
        ...added,
        keyVersion: key?.version ?? null,
        ...fresh?.shown,
        ...warned(warnings),
      };
    });
  }

  async list({ caller }: CallerActor, kind: string, query: OwnerQuery): Promise<Page<object>> {
    const select = this.rows
      .createQueryBuilder('owner')
      .where(`kind = :kind AND ${inScope(':scope', ':kind')}`, {
        kind,
        scope: caller.rights.scope('read').toSql([kind]),
      });
    const { items, next } = await fetchPage(select, 'name', query, (row) => row);
    const activity = query.activity ? await this.activity.ofOwners(items.map(({ id }) => id)) : undefined;
    return { items: items.map((row) => ({ ...viewOf(row), activity: activity?.get(row.id) })), next };
  }

  async get(ref: OwnerRef): Promise<object> {
    const owner = await findOwner(this.rows.manager, ref);
    return { ...viewOf(owner), ...(await this.reports.outlook(owner)) };
  }

  update(actor: Actor, kind: OwnerKind, name: string, dto: object): Promise<object> {
    return this.changes.run(actor, async (change) => {
      const owner = await findOwner(change.db, { kind: kind.name, name });
      const earlier = this.rules.of(owner);
      const changed = differences(owner.settings, dto);
      owner.settings = { ...owner.settings, ...dto };
      const warnings = kind.review?.(owner.settings, name) ?? [];
      for (const capability of kind.needs?.(owner.settings) ?? []) change.needs(capability);
      await change.db.update(OwnerRow, { id: owner.id }, { settings: owner.settings });
      change.record('owner.update', labelOf(owner), { fields: Object.keys(dto), changed });
      if (earlier.timetable)
        await KeyringEditor.edit(change, owner, kind.keyRules(owner.settings), (keyring) =>
          keyring.settingsChanged(earlier),
        );
      notifyOwner(change, owner);
      return { ...viewOf(owner), ...warned(warnings) };
    });
  }

  remove(actor: Actor, kind: OwnerKind, name: string, { force }: ForceDto): Promise<void> {
    return this.changes.run(actor, async (change) => {
      const owner = await findOwner(change.db, { kind: kind.name, name });
      const live = (await keysOf(change.db, owner)).filter((key) => verifies(settled(key, change.time)));
      if (!force) {
        for (const key of live) refuseIfNeeded(key, change.time);
        const lifetime = this.rules.of(owner).timetable?.lifetimeSeconds;
        await this.usage.refuseIfInUse(
          change.db,
          owner.id,
          live.map(({ version }) => version),
          change.time,
          { lifetimeSeconds: lifetime },
        );
      }
      await change.db.delete(OwnerRow, { id: owner.id });
      for (const table of ['usage', 'failures', 'recent_failures', 'recent_causes'])
        await change.db.query(`DELETE FROM ${table} WHERE owner_id = $1`, [owner.id]);
      change.record('owner.delete', labelOf(owner), { force });
      notifyOwner(change, owner, OWNER_DELETED_TOPIC);
    });
  }
}
