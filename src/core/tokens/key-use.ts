import { Injectable } from '@nestjs/common';
import { UsageCounter } from '../usage/usage-counter.js';
import type { Call, Signed } from './scheme.js';
import type { Verdict } from './verdict.js';

/** Books the outcome of a sign or verify against its key and caller, and hands it on. */
@Injectable()
export class KeyUse {
  constructor(private readonly usage: UsageCounter) {}

  signed<T extends Signed>({ owner, caller, keyTime }: Call<unknown>, signed: T): T {
    if (signed.keyVersion !== null)
      this.usage.count(owner.id, signed.keyVersion, caller.name, 'signed', keyTime);
    return signed;
  }

  verified<T extends Verdict>({ owner, caller, keyTime }: Call<unknown>, verdict: T): T {
    const { keyVersion, valid } = verdict;
    if (keyVersion !== null)
      this.usage.count(owner.id, keyVersion, caller.name, valid ? 'verified' : 'refused', keyTime);
    return verdict;
  }
}
