import type { Grant } from '../../formats/grants.js';
import { Rights } from '../../formats/rights.js';
import { RateLimited } from '../../platform/errors/keyloft-error.js';
import type { CallerAccess, Logins } from './caller.entity.js';
import { TokenBucket } from './token-bucket.js';

/** A caller as a node holds it in memory. */
export class Caller {
  readonly name: string;
  readonly grants: Grant[];
  readonly rights: Rights;
  readonly logins: Logins | null;
  readonly expiresAt: Date | null;
  readonly ratePerSecond: number | null;
  /** Set once the caller is changed or deleted, for requests that were admitted before. */
  superseded = false;
  private readonly allowance: TokenBucket | undefined;

  constructor({ name, grants, expiresAt, ratePerSecond, logins }: CallerAccess) {
    this.name = name;
    this.grants = grants;
    this.logins = logins;
    this.expiresAt = expiresAt;
    this.ratePerSecond = ratePerSecond;
    this.rights = new Rights(grants);
    this.allowance = ratePerSecond === null ? undefined : new TokenBucket(ratePerSecond, ratePerSecond);
  }

  /** Counts against the caller's rate, and returns the refusal if there is no room. */
  spend(count: number, now: number): RateLimited | undefined {
    if (!this.allowance) return undefined;
    const wait = this.allowance.take(count, now);
    return wait === 0
      ? undefined
      : new RateLimited(
          `The caller ${this.name} is over its ratePerSecond of ${this.allowance.perSecond}.`,
          Math.ceil(wait),
        );
  }

  /** A batch counts its items in place of the one request that the gate counted. */
  spendOnBatch(items: number, now: number): RateLimited | undefined {
    this.allowance?.giveBack(1);
    return this.spend(Math.max(1, items), now);
  }
}
