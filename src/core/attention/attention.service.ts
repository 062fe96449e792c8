import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { Rights } from '../../formats/rights.js';
import { Blockage } from '../../platform/cluster/blockage.js';
import { surelyNow } from '../../platform/cluster/clock-gap.js';
import { KeyClock } from '../../platform/cluster/key-clock.js';
import { Kinds } from '../callers/kinds.js';
import { Providers } from '../identity/providers.js';
import { KeyRulesByKind } from '../keyrings/key-rules.js';
import { UsageWriter } from '../usage/usage-writer.js';
import { CONCERN_CODES, type Attention, AttentionQuery, type Concern } from './attention.dto.js';
import { blockageFinding } from './blockage-concern.js';
import { callerFindings } from './caller-concerns.js';
import { failingCallers } from './failure-concerns.js';
import { holderFindings } from './holder-concerns.js';
import { keyFindings } from './key-concerns.js';
import { labelsOf } from './labels-of.js';
import { LostChanges } from './lost-changes.js';
import { nodeFindings } from './node-concerns.js';
import { failingNotices } from './notice-concerns.js';
import { failingProviders } from './provider-concerns.js';

const rank = ({ severity, code }: Concern): number =>
  (severity === 'urgent' ? 0 : CONCERN_CODES.length) + CONCERN_CODES.indexOf(code);

const EVERYTHING = new Rights([{ actions: ['admin'], on: '*' }]);

/** The one list of what someone should look at. */
@Injectable()
export class AttentionService {
  constructor(
    private readonly dataSource: DataSource,
    private readonly kinds: Kinds,
    private readonly rules: KeyRulesByKind,
    private readonly clock: KeyClock,
    private readonly usage: UsageWriter,
    private readonly blockage: Blockage,
    private readonly lost: LostChanges,
    private readonly providers: Providers,
  ) {}

  /** What an admin would see. */
  all(limit: number): Promise<Attention> {
    return this.report(EVERYTHING, { ...new AttentionQuery(), limit });
  }

  /** An owner's concerns need `read` on it, and all others need `admin`. */
  async report(rights: Rights, query: AttentionQuery): Promise<Attention> {
    await this.usage.writeFailures();
    const scopes = { owners: rights.scope('read').toSql(this.kinds.names), admin: rights.admin };
    const inquiry = { ...query, sql: this.dataSource, now: new Date(this.clock.now()), scopes };
    // Neither downtime nor a jump of the clock may make a wait look long.
    const certain = { ...inquiry, now: new Date(surelyNow(this.clock.time)) };
    const { findings, groups } = await keyFindings(certain, this.rules);
    findings.push(...(await holderFindings(certain, this.rules)), await failingCallers(inquiry));
    if (scopes.admin) {
      findings.push(
        ...(await callerFindings(inquiry)),
        ...(await nodeFindings(inquiry)),
        await failingNotices(inquiry),
      );
      findings.push(
        await this.lost.finding(inquiry),
        blockageFinding(this.blockage),
        failingProviders(this.providers),
      );
    }
    const found = findings.filter(({ total }) => total > 0);
    const targets = found.flatMap(({ listed }) => listed.flatMap(({ target }) => target ?? []));
    const labels = await labelsOf(this.dataSource, targets);
    return {
      concerns: found
        .flatMap(({ code, listed }) =>
          listed.map((concern) => ({ code, ...concern, labels: labels.get(concern.target) })),
        )
        .sort((a, b) => rank(a) - rank(b)),
      concernCounts: Object.fromEntries(found.map(({ code, total }) => [code, total])),
      ...groups,
    };
  }
}
