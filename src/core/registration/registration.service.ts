import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { Repository } from 'typeorm';
import type { Rights } from '../../formats/rights.js';
import { inScope } from '../../formats/scope.js';
import { KeyClock } from '../../platform/cluster/key-clock.js';
import { updateRow } from '../../platform/database/sql.js';
import { invalid } from '../../platform/errors/keyloft-error.js';
import { etagOf, tagged } from '../../platform/http/etags.js';
import { describedBy, describedIn, withLabels, type DescribedDto } from '../../platform/http/labels.js';
import { fetchPage, type Page, type PageQuery } from '../../platform/http/paging.js';
import { warned, type Warning } from '../../platform/http/schemas.js';
import { differences } from '../audit/differences.js';
import { CallerDirectory } from '../callers/caller-directory.js';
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
import type { OwnerQuery, Signer } from './registration.dto.js';
import { signersOf } from './signers.js';

interface NewOwner {
  kind: OwnerKind;
  dto: Registration;
  settings: object;
  fresh: NewSecret | undefined;
  warnings: Warning[];
}

const settingsIn = (dto: object, { settingsSchema }: OwnerKind): object =>
  Object.fromEntries(Object.entries(dto).filter(([name]) => name in settingsSchema));

/** The input for `register`. It is made before the change lock is taken, since making a key may be slow. */
export async function newOwner(kind: OwnerKind, dto: Registration): Promise<NewOwner> {
  const given = settingsIn(dto, kind);
  const settings = kind.normalised?.(given) ?? given;
  const rules = kind.keyRules(settings);
  const fresh = (kind.hasKeyring?.(settings) ?? true) ? await newSecret(rules, dto) : undefined;
  if (!fresh && dto.secret !== undefined)
    throw invalid(`secret must be left out: a public ${kind.title.toLowerCase()} has none.`);
  const warnings = [...(fresh?.warnings ?? []), ...(kind.review?.(settings, dto.name) ?? [])];
  return { kind, dto, settings, fresh, warnings };
}

function viewOf(owner: OwnerRow): object {
  const { name, settings, createdAt } = owner;
  return tagged(
    { name, ...settings, ...describedIn(owner), createdAt: createdAt.toISOString() },
    tagOf(owner),
  );
}

const tagOf = (owner: OwnerRow): string =>
  etagOf(owner.createdAt, owner.id, owner.settings, describedIn(owner));

@Injectable()
export class RegistrationService {
  constructor(
    @InjectRepository(OwnerRow) private readonly rows: Repository<OwnerRow>,
    private readonly reports: KeyReports,
    private readonly rules: KeyRulesByKind,
    private readonly keys: KeysService,
    private readonly activity: ActivityService,
    private readonly callers: CallerDirectory,
    private readonly clock: KeyClock,
  ) {}

  async register(change: Change, { kind, dto, settings, fresh, warnings }: NewOwner): Promise<object> {
    for (const capability of kind.needs?.(settings) ?? []) change.needs(capability);
    const owner = await insertOwner(
      change,
      { kind: kind.name, name: dto.name },
      settings,
      describedBy(dto, { description: null, labels: null }),
    );
    const key =
      fresh &&
      (await KeyringEditor.edit(change, owner, kind.keyRules(settings), (keyring) => keyring.add(fresh)));
    const added = await kind.afterRegistration?.run(change, owner, dto);
    return {
      ...viewOf(owner),
      ...added,
      keyVersion: key?.version ?? null,
      ...fresh?.shown,
      ...warned([...warnings, ...((await kind.reviewAmong?.(change.db, owner.id, settings)) ?? [])]),
    };
  }

  async list(rights: Rights, kind: string, query: OwnerQuery): Promise<Page<object>> {
    const select = this.rows
      .createQueryBuilder('owner')
      .where(`kind = :kind AND ${inScope(':scope', ':kind')}`, {
        kind,
        scope: rights.scope('read').toSql([kind]),
      });
    const { items, next } = await fetchPage(withLabels(select, query), 'name', query, (row) => row);
    const activity = query.activity ? await this.activity.ofOwners(items.map(({ id }) => id)) : undefined;
    return { items: items.map((row) => ({ ...viewOf(row), activity: activity?.get(row.id) })), next };
  }

  async get(ref: OwnerRef): Promise<object> {
    const owner = await findOwner(this.rows.manager, ref);
    return { ...viewOf(owner), ...(await this.reports.outlook(owner)) };
  }

  async signers(ref: OwnerRef, query: PageQuery): Promise<Page<Signer>> {
    return signersOf(await findOwner(this.rows.manager, ref), this.callers.all, this.clock.now(), query);
  }

  async update(change: Change, kind: OwnerKind, name: string, dto: DescribedDto): Promise<object> {
    const before = await findOwner(change.db, { kind: kind.name, name });
    change.demandUnchanged(labelOf(before), tagOf(before));
    const earlier = this.rules.of(before);
    const [settings, described] = [
      { ...before.settings, ...settingsIn(dto, kind) },
      describedBy(dto, before),
    ];
    const owner = { ...before, ...described, settings };
    const warnings = [
      ...(kind.review?.(settings, name) ?? []),
      ...((await kind.reviewAmong?.(change.db, owner.id, settings)) ?? []),
    ];
    const changed = differences(
      { ...before.settings, ...describedIn(before) },
      { ...settings, ...described },
    );
    if (Object.keys(changed).length > 0) {
      for (const capability of kind.needs?.(settings) ?? []) change.needs(capability);
      await updateRow(change.db, OwnerRow, { id: owner.id }, { settings, ...described });
      change.record('owner.update', labelOf(owner), { fields: Object.keys(dto), changed });
      if (owner.lastVersion > 0)
        await KeyringEditor.edit(change, owner, kind.keyRules(settings), (keyring) =>
          keyring.settingsChanged(earlier),
        );
      notifyOwner(change, owner);
    }
    return { ...viewOf(owner), ...warned(warnings) };
  }

  async remove(change: Change, kind: OwnerKind, name: string, { force }: ForceDto): Promise<void> {
    const owner = await findOwner(change.db, { kind: kind.name, name });
    change.demandUnchanged(labelOf(owner), tagOf(owner));
    await this.keys.release(change, owner, force);
    await change.db.delete(OwnerRow, { id: owner.id });
    for (const table of ['usage', 'failures', ...RECENT_TABLES])
      await change.db.query(`DELETE FROM ${table} WHERE owner_id = $1`, [owner.id]);
    change.record('owner.delete', labelOf(owner), { force });
    notifyOwner(change, owner, OWNER_DELETED_TOPIC);
  }
}
