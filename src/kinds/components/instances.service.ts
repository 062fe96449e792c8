import { Injectable } from '@nestjs/common';
import { DataSource, type EntityManager } from 'typeorm';
import type { Actor } from '../../core/changes/change.js';
import { Changes } from '../../core/changes/changes.js';
import type { OwnerRow } from '../../core/owners/owner.entity.js';
import { findOwner, labelOf } from '../../core/owners/owners.js';
import { KeyloftError } from '../../platform/errors/keyloft-error.js';
import { fetchPage, type Page, type PageQuery } from '../../platform/http/paging.js';
import { COMPONENTS } from './component-kind.js';
import type { InstanceView, ProvisionDto, RevocationView } from './components.dto.js';
import { InstanceRow, RevocationRow } from './instance.entity.js';
import { instanceView, provision, revoke } from './provisioning.js';
import { canonicalDomain } from './site-domain.js';

const findComponent = (db: EntityManager, name: string): Promise<OwnerRow> =>
  findOwner(db, { kind: COMPONENTS.name, name });

async function findInstance(db: EntityManager, owner: OwnerRow, domain: string): Promise<InstanceRow> {
  const instance = await db.findOneBy(InstanceRow, {
    ownerId: owner.id,
    siteDomain: canonicalDomain(domain),
  });
  if (!instance)
    throw new KeyloftError('unknown_instance', `${labelOf(owner)} has no instance for ${domain}.`);
  return instance;
}

function revocationView({ instanceId, revokedAt }: RevocationRow): RevocationView {
  return { instanceId, revoked: true, revokedAt: revokedAt.toISOString() };
}

@Injectable()
export class InstancesService {
  private readonly db: EntityManager;

  constructor(
    dataSource: DataSource,
    private readonly changes: Changes,
  ) {
    this.db = dataSource.manager;
  }

  async list(name: string, query: PageQuery): Promise<Page<InstanceView>> {
    const { id } = await findComponent(this.db, name);
    return fetchPage(
      this.db.createQueryBuilder(InstanceRow, 'instance').where({ ownerId: id }),
      'siteDomain',
      query,
      instanceView,
    );
  }

  async listRevocations(name: string, query: PageQuery): Promise<Page<RevocationView>> {
    const { id } = await findComponent(this.db, name);
    return fetchPage(
      this.db.createQueryBuilder(RevocationRow, 'revocation').where({ ownerId: id }),
      'instanceId',
      query,
      revocationView,
    );
  }

  async get(name: string, siteDomain: string): Promise<InstanceView> {
    return instanceView(await findInstance(this.db, await findComponent(this.db, name), siteDomain));
  }

  provision(
    actor: Actor,
    name: string,
    siteDomain: string,
    dto: ProvisionDto,
  ): Promise<{ created: boolean; instance: InstanceView }> {
    return this.changes.run(actor, async (change) =>
      provision(change, await findComponent(change.db, name), siteDomain, dto),
    );
  }

  revokeDomain(actor: Actor, name: string, siteDomain: string): Promise<InstanceView> {
    return this.changes.run(actor, async (change) => {
      const owner = await findComponent(change.db, name);
      const instance = await findInstance(change.db, owner, siteDomain);
      await revoke(change, owner, instance.instanceId);
      return { ...instanceView(instance), revoked: true };
    });
  }

  revokeId(actor: Actor, name: string, instanceId: string): Promise<RevocationView> {
    return this.changes.run(actor, async (change) =>
      revocationView(await revoke(change, await findComponent(change.db, name), instanceId)),
    );
  }
}
