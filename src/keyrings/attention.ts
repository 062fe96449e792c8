import { Controller, Get, Injectable } from '@nestjs/common';
import { Type, type Static } from '@sinclair/typebox';
import { DataSource } from 'typeorm';
import { Acting, type CallerActor } from '../callers/acting.js';
import { actionBits, KindNames } from '../callers/grants.js';
import { Clock } from '../config/clock.js';
import { Integer } from '../http/fields.js';
import { FromQuery, Operation } from '../http/operation.js';
import { named, string, time } from '../http/schemas.js';
import { IN_USE_MS } from './usage/usage-reader.js';

class AttentionQuery {
  @Integer(1, 1000, { description: 'The most keys to list in each group.', default: 20 })
  limit = 20;

  @Integer(0, 36_500, { description: 'The age from which a primary counts as old.', default: 365 })
  oldAfterDays = 365;
}

const FlaggedKey = named('FlaggedKey', {
  kind: string('portals'),
  name: string('shop'),
  version: Type.Integer(),
  since: time('When the key was made; for a retiring or disabled key, when it became so.'),
  callers: Type.Array(string('storefront'), {
    description: 'Who used it, or was refused on it, in the last 24 hours.',
  }),
});

const Group = named('FlaggedKeys', {
  total: Type.Integer(),
  items: Type.Array(FlaggedKey, { description: 'Oldest first.' }),
});
type Group = Static<typeof Group>;

const Attention = named('Attention', {
  awaitingPromotion: Group,
  oldPrimaries: Group,
  retiringInUse: Group,
  refusedOnDisabled: Group,
});
type Attention = Static<typeof Attention>;

interface Concern {
  /** SQL over `keys`, in which $1 is now and $2 is `from` */
  where: string;
  since: string;
  from: Date;
  /** The column of `usage` that must have moved since `from` */
  evidence?: string;
}

/** The keys that someone should look at, across all owners that a caller may read. */
@Injectable()
export class AttentionService {
  constructor(
    private readonly dataSource: DataSource,
    private readonly kinds: KindNames,
    private readonly clock: Clock,
  ) {}

  async report({ caller }: CallerActor, { limit, oldAfterDays }: AttentionQuery): Promise<Attention> {
    const now = new Date(this.clock.now());
    const ago = (ms: number): Date => new Date(now.getTime() - ms);
    const scopes = this.kinds.all.flatMap((kind) => {
      const names = caller.rights.ownersOf(actionBits(['read']), kind);
      return names === 'all' ? [kind] : names.map((name) => `${kind}/${name}`);
    });
    const group = (concern: Concern): Promise<Group> => this.group(concern, now, scopes, limit);
    const recent = { since: 'keys.state_since', from: ago(IN_USE_MS) };
    return {
      awaitingPromotion: await group({ where: "state = 'staged'", since: 'keys.created_at', from: now }),
      oldPrimaries: await group({
        where: "state = 'primary' AND keys.created_at <= $2",
        since: 'keys.created_at',
        from: ago(oldAfterDays * 86_400_000),
      }),
      retiringInUse: await group({
        ...recent,
        where: "state = 'retiring' AND (retire_at IS NULL OR retire_at > $1)",
        evidence: 'last_used_at',
      }),
      refusedOnDisabled: await group({
        ...recent,
        where: "(state = 'disabled' OR retire_at <= $1)",
        evidence: 'last_refused_at',
      }),
    };
  }

  private async group(
    { where, since, from, evidence }: Concern,
    now: Date,
    scopes: string[],
    limit: number,
  ): Promise<Group> {
    const uses = `FROM usage WHERE owner_id = keys.owner_id AND version = keys.version
      AND hour > $2::timestamptz - interval '1 hour' AND ${evidence ?? 'NULL::timestamptz'} >= greatest($2, keys.state_since)`;
    const rows = await this.dataSource.query<
      (Omit<Group['items'][number], 'since'> & { since: Date; total: number })[]
    >(
      `SELECT kind, name, version, ${since} AS since, ARRAY(SELECT DISTINCT caller ${uses} ORDER BY 1) AS callers, count(*) OVER ()::int AS total
       FROM keys JOIN owners ON id = owner_id
       WHERE $1::timestamptz IS NOT NULL AND ${where} ${evidence ? `AND EXISTS (SELECT ${uses})` : ''}
         AND (kind = ANY($3) OR kind || '/' || name = ANY($3))
       ORDER BY since, kind, name, version LIMIT ${limit}`,
      [now, from, scopes],
    );
    const items = rows.map(({ kind, name, version, since: time, callers }) => ({
      kind,
      name,
      version,
      since: time.toISOString(),
      callers,
    }));
    return { total: rows[0]?.total ?? 0, items };
  }
}

@Controller('v1/attention')
export class AttentionController {
  constructor(private readonly attention: AttentionService) {}

  @Get()
  @Operation({
    id: 'attention',
    summary: 'List the keys that need attention, among the owners that you may read',
    description: 'It goes by the usage that the nodes have written, which is up to 5 seconds behind.',
    access: 'caller',
    responses: { 200: Attention },
  })
  report(@Acting() actor: CallerActor, @FromQuery(AttentionQuery) query: AttentionQuery): Promise<Attention> {
    return this.attention.report(actor, query);
  }
}
