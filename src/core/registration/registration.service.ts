import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { Repository } from 'typeorm';
import type { Rights } from '../../formats/rights.js';
import { inScope } from '../../formats/scope.js';
import { invalid } from '../../platform/errors/keyloft-error.js';
import { fetchPage, type Page } from '../../platform/http/paging.js';
import { warned, type Warning } from '../../platform/http/schemas.js';
import { differences } from '../audit/differences.js';
import type { Change } from '../changes/change.js';
import { KeyReports } from '../keyrings/key-reports.js';
import { KeyRulesByKind } from '../keyrings/key-rules.js';
import { KeyringEditor } from '../keyrings/keyring-editor.js';
import type { ForceDto } from '../keyrings/keys.dto.js';
import { KeysService } from '../keyrings/keys.service.js';
import { newSecret, type NewSecret } from '../keyrings/new-secret.js';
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
import { RECENT_TABLES } from '../usage/recent-failures.js';
import type { OwnerKind, Registration } from './owner-kind.js';
import { OwnerQuery } from './registration.dto.js';

interface NewOwner {
  kind: OwnerKind;
  dto: Registration;
  settings: object;
  fresh: NewSecret | undefined;
  warnings: Warning[];
}

/** The input for `register`. It is made before the change lock is taken, since making a key may be slow. */
export async function newOwner(kind: OwnerKind, dto: Registration): Promise<NewOwner> {
  const given = Object.fromEntries(Object.entries(dto).filter(([name]) => name in kind.settingsSchema));
  const settings = kind.normalised?.(given) ?? given;
  const rules = kind.keyRules(settings);
  const fresh = (kind.hasKeyring?.(settings) ?? true) ? await newSecret(rules, dto) : undefined;
  if (!fresh && dto.secret !== undefined)
    throw invalid(`secret must be left out: a public ${kind.title.toLowerCase()} has none.`);
  const warnings = [...(fresh?.warnings ?? []), ...(kind.review?.(settings, dto.name) ?? [])];
  return { kind, dto, settings, fresh, warnings };
}

function viewOf({ name, settings, createdAt }: OwnerRow): object {
  return { name, ...settings, createdAt: createdAt.toISOString() };
}

@Injectable()
export class RegistrationService {
  constructor(
    @InjectRepository(OwnerRow) private readonly rows: Repository<OwnerRow>,
    private readonly reports: KeyReports,
    private readonly rules: KeyRulesByKind,
    private readonly keys: KeysService,
    private readonly activity: ActivityService,
  ) {}

  async register(change: Change, { kind, dto, settings, fresh, warnings }: NewOwner): Promise<object> {
    for (const capability of kind.needs?.(settings) ?? []) change.needs(capability);
    const owner = await insertOwner(change, { kind: kind.name, name: dto.name }, settings);
    const key =
      fresh &&
      (await KeyringEditor.edit(change, owner, kind.keyRules(settings), (keyring) => keyring.add(fresh)));
    const added = await kind.afterRegistration?.run(change, owner, dto);
    return {
      ...viewOf(owner),
      ...added,
      keyVersion: key?.version ?? null,
      ...fresh?.shown,
      ...warned(warnings),
    };
  }

  async list(rights: Rights, kind: string, query: OwnerQuery): Promise<Page<object>> {
    const select = this.rows
      .createQueryBuilder('owner')
      .where(`kind = :kind AND ${inScope(':scope', ':kind')}`, {
        kind,
        scope: rights.scope('read').toSql([kind]),
      });
    const { items, next } = await fetchPage(select, 'name', query, (row) => row);
    const activity = query.activity ? await this.activity.ofOwners(items.map(({ id }) => id)) : undefined;
    return { items: items.map((row) => ({ ...viewOf(row), activity: activity?.get(row.id) })), next };
  }

  async get(ref: OwnerRef): Promise<object> {
    const owner = await findOwner(this.rows.manager, ref);
    return { ...viewOf(owner), ...(await this.reports.outlook(owner)) };
  }

  async update(change: Change, kind: OwnerKind, name: string, dto: object): Promise<object> {
    const owner = await findOwner(change.db, { kind: kind.name, name });
    const earlier = this.rules.of(owner);
    const changed = differences(owner.settings, dto);
    owner.settings = { ...owner.settings, ...dto };
    const warnings = kind.review?.(owner.settings, name) ?? [];
    for (const capability of kind.needs?.(owner.settings) ?? []) change.needs(capability);
    await change.db.update(OwnerRow, { id: owner.id }, { settings: owner.settings });
    change.record('owner.update', labelOf(owner), { fields: Object.keys(dto), changed });
    if (owner.lastVersion > 0)
      await KeyringEditor.edit(change, owner, kind.keyRules(owner.settings), (keyring) =>
        keyring.settingsChanged(earlier),
      );
    notifyOwner(change, owner);
    return { ...viewOf(owner), ...warned(warnings) };
  }

  async remove(change: Change, kind: OwnerKind, name: string, { force }: ForceDto): Promise<void> {
    const owner = await findOwner(change.db, { kind: kind.name, name });
    await this.keys.release(change, owner, force);
    await change.db.delete(OwnerRow, { id: owner.id });
    for (const table of ['usage', 'failures', ...RECENT_TABLES])
      await change.db.query(`DELETE FROM ${table} WHERE owner_id = $1`, [owner.id]);
    change.record('owner.delete', labelOf(owner), { force });
    notifyOwner(change, owner, OWNER_DELETED_TOPIC);
  }
}
