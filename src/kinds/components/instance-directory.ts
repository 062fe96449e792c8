import { Injectable } from '@nestjs/common';
import { ChildMirror } from '../../core/owners/child-mirror.js';
import { canonicalDomain } from '../../formats/verifiers/site-domain.js';
import { Replica } from '../../platform/cluster/replica.js';

export const INSTANCES = 'instances';
export const REVOCATIONS = 'revocations';

const ID_LENGTH = 44;

export interface LiveInstance {
  instanceId: string;
  siteDomain: string;
  /** Comma-separated, as in a token */
  entitlements: string;
}

/** Every component's instances and revocations. */
@Injectable()
export class InstanceDirectory {
  private readonly instances = new ChildMirror<string>({
    table: INSTANCES,
    key: 'site_domain',
    value: "instance_id || array_to_string(entitlements, ',')",
    where: 'NOT revoked',
    parse: (text) => text,
    keepParsed: false,
  });
  private readonly revocations = new ChildMirror<true>({
    table: REVOCATIONS,
    key: 'instance_id',
    value: "''",
    parse: () => true,
    keepParsed: false,
  });

  constructor(replica: Replica) {
    replica.add(this.instances);
    replica.add(this.revocations);
  }

  /** The domain's instance, unless it has none or a revoked one. */
  find(owner: number, domain: string): LiveInstance | undefined {
    const siteDomain = canonicalDomain(domain);
    const value = this.instances.get(owner, siteDomain);
    return value === undefined
      ? undefined
      : { instanceId: value.slice(0, ID_LENGTH), siteDomain, entitlements: value.slice(ID_LENGTH) };
  }

  revokedIn(owner: number): Pick<ReadonlySet<string>, 'has'> | undefined {
    return this.revocations.rowsOf(owner);
  }
}
