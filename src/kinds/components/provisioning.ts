import { randomBytes } from 'node:crypto';
import { differences } from '../../core/audit/differences.js';
import type { Change } from '../../core/changes/change.js';
import type { OwnerRow } from '../../core/owners/owner.entity.js';
import { labelOf } from '../../core/owners/owners.js';
import { selectRows } from '../../platform/database/sql.js';
import { invalid, KeyloftError } from '../../platform/errors/keyloft-error.js';
import { etagOf, tagged } from '../../platform/http/etags.js';
import type { InstanceView, ProvisionDto } from './components.dto.js';
import { INSTANCES, REVOCATIONS } from './instance-directory.js';
import { InstanceRow, RevocationRow } from './instance.entity.js';
import { domainToStore } from './site-domain.js';

/** Leaves room for the other fields within a token's 8 KiB, even once it is percent-encoded. */
const MAX_ENTITLEMENT_BYTES = 1536;

/** A long ID in another form than ours could be a secret or a token, pasted in the wrong place. */
const auditedId = (id: string): string =>
  id.length < 32 || /^[0-9A-F]{44}$/.test(id) ? id : `${id.slice(0, 8)}…`;

export const instanceTag = ({ instanceId, entitlements, revoked }: InstanceRow): string =>
  etagOf(instanceId, entitlements, revoked);

export function instanceView(row: InstanceRow): InstanceView {
  const { instanceId, siteDomain, entitlements, revoked } = row;
  return tagged({ instanceId, siteDomain, entitlements, revoked }, instanceTag(row));
}

function entitlementsAfter(
  { entitlements, addEntitlements, removeEntitlements }: ProvisionDto,
  before: string[],
): string[] {
  if (entitlements && (addEntitlements ?? removeEntitlements))
    throw invalid(
      'entitlements replaces them all, so addEntitlements and removeEntitlements must be left out.',
    );
  const added = [...new Set(addEntitlements)].filter((name) => !before.includes(name));
  if (addEntitlements?.some((name) => removeEntitlements?.includes(name)))
    throw invalid('addEntitlements and removeEntitlements must not name the same one.');
  const after = entitlements ?? [...before.filter((name) => !removeEntitlements?.includes(name)), ...added];
  if (Buffer.byteLength(after.join(',')) > MAX_ENTITLEMENT_BYTES)
    throw invalid(
      `entitlements must be at most ${MAX_ENTITLEMENT_BYTES} bytes with a comma between each two, to fit in a token.`,
    );
  return after;
}

async function checkFree(change: Change, ownerId: number, instanceId: string): Promise<void> {
  if (await change.db.existsBy(RevocationRow, { ownerId, instanceId }))
    throw new KeyloftError(
      'instance_conflict',
      'That instanceId is revoked for good. Leave it out to get a new one.',
    );
  const holder = await change.db.findOneBy(InstanceRow, { ownerId, instanceId });
  if (holder)
    throw new KeyloftError('instance_conflict', `That instanceId is in use by ${holder.siteDomain}.`);
}

/** Gives a domain its instance, or finds the one that it has. */
export async function provision(
  change: Change,
  owner: OwnerRow,
  domain: string,
  dto: ProvisionDto,
): Promise<{ created: boolean; instance: InstanceView }> {
  const siteDomain = domainToStore(domain);
  const wanted = dto.instanceId?.toUpperCase();
  const [stored] = await selectRows(change.db, InstanceRow, 'WHERE owner_id = $1 AND site_domain = $2', [
    owner.id,
    siteDomain,
  ]);
  change.demandUnchanged(`The instance of ${siteDomain}`, stored && instanceTag(stored));
  const existing = stored?.revoked ? undefined : stored;
  if (existing && wanted !== undefined && wanted !== existing.instanceId) {
    throw new KeyloftError(
      'instance_conflict',
      `${siteDomain} already has another instanceId. Revoke that one first.`,
    );
  }
  if (!existing && wanted !== undefined) await checkFree(change, owner.id, wanted);

  const instanceId = existing?.instanceId ?? wanted ?? randomBytes(22).toString('hex').toUpperCase();
  const entitlements = entitlementsAfter(dto, existing?.entitlements ?? []);
  const row: InstanceRow = { ownerId: owner.id, siteDomain, instanceId, entitlements, revoked: false };
  if (existing?.entitlements.join() !== entitlements.join()) {
    await change.db.upsert(InstanceRow, row, ['ownerId', 'siteDomain']);
    change.record('instance.provision', labelOf(owner), {
      siteDomain,
      instanceId,
      entitlements,
      changed: existing ? differences(existing, { entitlements }) : undefined,
    });
    change.notify({ topic: INSTANCES, owner: owner.id, item: siteDomain });
  }
  return { created: !existing, instance: instanceView(row) };
}

export async function revoke(change: Change, owner: OwnerRow, id: string): Promise<RevocationRow> {
  const where = { ownerId: owner.id, instanceId: id.toUpperCase() };
  const earlier = await change.db.findOneBy(RevocationRow, where);
  if (earlier) return earlier;
  const revocation = { ...where, revokedAt: change.now };
  await change.db.insert(RevocationRow, revocation);
  change.notify({ topic: REVOCATIONS, owner: owner.id, item: where.instanceId });
  change.revised.add(owner.id);
  const instance = await change.db.findOneBy(InstanceRow, where);
  if (instance) {
    await change.db.update(InstanceRow, where, { revoked: true });
    change.notify({ topic: INSTANCES, owner: owner.id, item: instance.siteDomain });
  }
  change.record('instance.revoke', labelOf(owner), {
    instanceId: auditedId(where.instanceId),
    siteDomain: instance?.siteDomain,
  });
  return revocation;
}
