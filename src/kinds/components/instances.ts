import type { EntityManager } from 'typeorm';
import type { Change } from '../../core/changes/change.js';
import type { OwnerRow } from '../../core/owners/owner.entity.js';
import { findOwner, labelOf } from '../../core/owners/owners.js';
import { canonicalDomain } from '../../formats/verifiers/site-domain.js';
import { KeyloftError } from '../../platform/errors/keyloft-error.js';
import { fetchPage, type Page, type PageQuery } from '../../platform/http/paging.js';
import { COMPONENTS } from './component-kind.js';
import type { InstanceView, ProvisionDto, RevocationView } from './components.dto.js';
import { InstanceRow, RevocationRow } from './instance.entity.js';
import { instanceTag, instanceView, provision, revoke } from './provisioning.js';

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

export async function listInstances(
  db: EntityManager,
  name: string,
  query: PageQuery,
): Promise<Page<InstanceView>> {
  const { id } = await findComponent(db, name);
  return fetchPage(
    db.createQueryBuilder(InstanceRow, 'instance').where({ ownerId: id }),
    'siteDomain',
    query,
    instanceView,
  );
}

export async function listRevocations(
  db: EntityManager,
  name: string,
  query: PageQuery,
): Promise<Page<RevocationView>> {
  const { id } = await findComponent(db, name);
  return fetchPage(
    db.createQueryBuilder(RevocationRow, 'revocation').where({ ownerId: id }),
    'instanceId',
    query,
    revocationView,
  );
}

export async function getInstance(
  db: EntityManager,
  name: string,
  siteDomain: string,
): Promise<InstanceView> {
  return instanceView(await findInstance(db, await findComponent(db, name), siteDomain));
}

export async function putInstance(
  change: Change,
  name: string,
  siteDomain: string,
  dto: ProvisionDto,
): Promise<{ created: boolean; instance: InstanceView }> {
  return provision(change, await findComponent(change.db, name), siteDomain, dto);
}

export async function revokeDomain(change: Change, name: string, siteDomain: string): Promise<InstanceView> {
  const owner = await findComponent(change.db, name);
  const instance = await findInstance(change.db, owner, siteDomain);
  change.demandUnchanged(`The instance of ${instance.siteDomain}`, instanceTag(instance));
  await revoke(change, owner, instance.instanceId);
  return instanceView({ ...instance, revoked: true });
}

export async function revokeId(change: Change, name: string, instanceId: string): Promise<RevocationView> {
  return revocationView(await revoke(change, await findComponent(change.db, name), instanceId));
}
