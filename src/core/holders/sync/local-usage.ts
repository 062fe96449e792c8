import { Injectable } from '@nestjs/common';
import { Kinds } from '../../callers/kinds.js';
import { NO_KEY, UsageCounter } from '../../usage/usage-counter.js';
import type { Turn } from './round.js';

/** Failures that are no verdict: a bad input, and a request that a guard finds unsafe */
const REQUEST_CODES = ['invalid_request', 'token_refused'];

/** Counts what a holder has verified by itself, as if its caller had asked this node. */
@Injectable()
export class LocalUsage {
  constructor(
    private readonly usage: UsageCounter,
    private readonly kinds: Kinds,
  ) {}

  /** For a turn whose row is written. Only known keys and codes get rows, so that a holder cannot add any without bound. */
  count({ word, speaker: { caller, process }, owner, before, after, again }: Turn, now: number): void {
    if (!word.usage || !owner || !after || again) return;
    if (before?.process === process && (before.reported ?? 0) >= word.usage.report) return;
    const id = owner.row.id;
    for (const { key, code, count } of word.usage.counts) {
      const version = owner.keys.find((candidate) => key !== null && candidate.id === key)?.version;
      if (code === 'valid' || version !== undefined)
        this.usage.count(
          id,
          version ?? NO_KEY,
          caller,
          code === 'valid' ? 'verified' : 'refused',
          now,
          count,
        );
      if (!REQUEST_CODES.includes(code) && !this.kinds.verifyCodes.has(code)) continue;
      this.usage.countFailure({ owner: id, caller, operation: 'verify', code }, now, count);
      const blame =
        code === 'invalid_request'
          ? 'caller'
          : version !== undefined || code === 'bad_signature'
            ? 'keys'
            : undefined;
      if (blame) this.usage.countAlarm({ owner: id, caller, blame, code }, now, count);
    }
  }
}
