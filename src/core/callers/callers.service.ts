import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { Repository, type EntityManager } from 'typeorm';
import { KeyClock } from '../../platform/cluster/key-clock.js';
import { olderNodes } from '../../platform/cluster/upgrades.js';
import { KeyloftError, quote } from '../../platform/errors/keyloft-error.js';
import { NAME } from '../../platform/http/fields.js';
import { fetchPage, type Page, type PageQuery } from '../../platform/http/paging.js';
import { warned, Warning } from '../../platform/http/schemas.js';
import { differences } from '../audit/differences.js';
import type { Change } from '../changes/change.js';
import { withNewKey } from './api-key-rotation.js';
import { generateApiKey } from './api-key.js';
import { CALLER_TOPIC } from './caller-directory.js';
import { checkGrants, expiryWarnings, grantWarnings } from './caller-review.js';
import { ADMIN, keyHashOf, newCaller, storeCaller } from './caller-rows.js';
import { CallerRow, macText, NO_GRACE } from './caller.entity.js';
import type {
  CallerView,
  CallerWithKey,
  ChangeCallerDto,
  CreateCallerDto,
  RotateCallerDto,
} from './callers.dto.js';
import { Kinds } from './kinds.js';
import { LastUse } from './last-use.js';

@Injectable()
export class CallersService {
  constructor(
    @InjectRepository(CallerRow) private readonly rows: Repository<CallerRow>,
    private readonly kinds: Kinds,
    private readonly lastUse: LastUse,
    private readonly clock: KeyClock,
  ) {}

  list(query: PageQuery): Promise<Page<CallerView>> {
    return fetchPage(this.rows.createQueryBuilder('caller'), 'name', query, (row) => this.currentView(row));
  }

  async get(name: string): Promise<CallerView> {
    return this.currentView(await find(this.rows.manager, name));
  }

  async create(change: Change, dto: CreateCallerDto): Promise<CallerWithKey> {
    if (dto.name === ADMIN || (await change.db.existsBy(CallerRow, { name: dto.name }))) {
      throw new KeyloftError('name_taken', `There is already a caller named ${dto.name}.`);
    }
    const apiKey = generateApiKey();
    const row = newCaller(dto.name, apiKey, change.now);
    const warnings = await this.apply(change, 'caller.create', row, dto);
    return { ...this.currentView(row), apiKey, ...warned(warnings) };
  }

  async update(change: Change, name: string, dto: ChangeCallerDto): Promise<CallerView> {
    const row = await findGenuine(change, name);
    const warnings = await this.apply(change, 'caller.update', row, dto);
    return { ...this.currentView(row), ...warned(warnings) };
  }

  async rotate(change: Change, name: string, { graceSeconds }: RotateCallerDto): Promise<CallerWithKey> {
    const row = this.lastUse.added(await findGenuine(change, name));
    const apiKey = generateApiKey();
    const watched = (await olderNodes(change.db, 'key-records')).length === 0;
    const { next, warnings } = withNewKey(
      row,
      { keyHash: keyHashOf(apiKey), watched },
      graceSeconds,
      change.now,
    );
    await storeCaller(change, 'caller.rotate', next, { graceSeconds });
    return {
      ...this.currentView(next),
      apiKey,
      ...warned([...warnings, ...expiryWarnings(next, change.now)]),
    };
  }

  async remove(change: Change, name: string): Promise<void> {
    await findChangeable(change, name);
    await change.db.delete(CallerRow, { name });
    change.record('caller.delete', `callers/${name}`);
    change.notify({ topic: CALLER_TOPIC, item: name });
  }

  private currentView(row: CallerRow): CallerView {
    return viewOf(this.lastUse.added(row), this.clock.now());
  }

  private async apply(
    change: Change,
    action: string,
    row: CallerRow,
    { grants, expiresAt, ratePerSecond }: ChangeCallerDto,
  ): Promise<Warning[]> {
    checkGrants(grants ?? [], this.kinds);
    const before = { ...row };
    if (grants) row.grants = grants.map(({ actions, on }) => ({ actions: [...new Set(actions)], on }));
    if (expiresAt !== undefined) row.expiresAt = expiresAt === null ? null : new Date(expiresAt);
    if (ratePerSecond !== undefined) row.ratePerSecond = ratePerSecond;
    const after = { grants: row.grants, expiresAt: row.expiresAt, ratePerSecond: row.ratePerSecond };
    const changed = action === 'caller.update' ? differences(before, after) : undefined;
    await storeCaller(change, action, row, { grants, expiresAt, ratePerSecond, changed });
    return [...(await grantWarnings(change.db, grants ?? [])), ...expiryWarnings(row, change.now)];
  }
}

async function find(
  db: EntityManager,
  name: string,
  lock?: { mode: 'pessimistic_write' },
): Promise<CallerRow> {
  const row = NAME.pattern.test(name) ? await db.findOne(CallerRow, { where: { name }, lock }) : null;
  if (!row) throw new KeyloftError('not_found', `There is no caller named ${quote(name)}.`);
  return row;
}

function findChangeable(change: Change, name: string): Promise<CallerRow> {
  // Nodes write the last uses outside the change lock.
  if (name !== ADMIN) return find(change.db, name, { mode: 'pessimistic_write' });
  throw new KeyloftError(
    'builtin_caller',
    'The caller admin is built in. Its key is set by KEYLOFT_ADMIN_KEY or "keyloft admin-key".',
  );
}

/** Saving a forged row would give it a true MAC. */
async function findGenuine(change: Change, name: string): Promise<CallerRow> {
  const row = await findChangeable(change, name);
  if (change.sealer.macHolds(macText(row), row.mac)) return row;
  throw new KeyloftError(
    'invalid_state',
    `The caller ${name} was changed outside Keyloft. Delete it and create it again.`,
  );
}

function viewOf(row: CallerRow, now: number): CallerView {
  const hadGrace = row.previousKeyExpiresAt !== null && row.previousKeyExpiresAt > NO_GRACE;
  return {
    name: row.name,
    grants: row.grants,
    expiresAt: row.expiresAt?.toISOString() ?? null,
    expired: (row.expiresAt?.getTime() ?? Infinity) <= now,
    ratePerSecond: row.ratePerSecond,
    previousKeyExpiresAt: (hadGrace && row.previousKeyExpiresAt?.toISOString()) || null,
    createdAt: row.createdAt.toISOString(),
    lastUsedAt: row.lastUsedAt?.toISOString() ?? null,
    keyLastUsedAt: row.keyUsedAt?.toISOString() ?? null,
    previousKeyLastUsedAt: (hadGrace && row.previousKeyUsedAt?.toISOString()) || null,
  };
}
