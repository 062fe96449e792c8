import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { surelyNow } from '../../platform/cluster/clock-gap.js';
import { KeyClock } from '../../platform/cluster/key-clock.js';
import { actionBits, KindNames, type Rights } from '../callers/grants.js';
import { KeyRulesByKind } from '../keyrings/key-rules.js';
import { CONCERN_CODES, type Attention, type AttentionQuery, type Concern } from './attention.dto.js';
import { keyFindings } from './key-concerns.js';
import { nodeFindings } from './node-concerns.js';

const rank = ({ severity, code }: Concern): number =>
  (severity === 'urgent' ? 0 : CONCERN_CODES.length) + CONCERN_CODES.indexOf(code);

/** The one list of what someone should look at. */
@Injectable()
export class AttentionService {
  constructor(
    private readonly dataSource: DataSource,
    private readonly kinds: KindNames,
    private readonly rules: KeyRulesByKind,
    private readonly clock: KeyClock,
  ) {}

  /** An owner's concerns need `read` on it, and all others need `admin`. */
  async report(rights: Rights, query: AttentionQuery): Promise<Attention> {
    const scopes = this.kinds.all.flatMap((kind) => {
      const names = rights.ownersOf(actionBits(['read']), kind);
      return names === 'all' ? [kind] : names.map((name) => `${kind}/${name}`);
    });
    const inquiry = { ...query, sql: this.dataSource, now: new Date(this.clock.now()), scopes };
    const { findings, groups } = await keyFindings(
      { ...inquiry, now: new Date(surelyNow(this.clock.time)) },
      this.rules,
    );
    if (rights.onEverything(actionBits(['admin']))) findings.push(...(await nodeFindings(inquiry)));
    const found = findings.filter(({ total }) => total > 0);
    return {
      concerns: found
        .flatMap(({ code, listed }) => listed.map((concern) => ({ code, ...concern })))
        .sort((a, b) => rank(a) - rank(b)),
      concernCounts: Object.fromEntries(found.map(({ code, total }) => [code, total])),
      ...groups,
    };
  }
}
