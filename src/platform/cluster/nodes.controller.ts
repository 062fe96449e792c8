import { Controller, Get } from '@nestjs/common';
import { Type, type Static } from '@sinclair/typebox';
import { DataSource } from 'typeorm';
import { ADMIN_ONLY } from '../http/access-rule.js';
import { FromQuery, Operation } from '../http/operation.js';
import { pageOf, PageQuery, pageSchema, type Page } from '../http/paging.js';
import { named, nullable, oneOf, string, time } from '../http/schemas.js';
import { Membership } from './membership.js';

const NodeView = named('Node', {
  id: string('0b6f5c1e-6a3d-4c59-9a43-2f1f0d6c7e11'),
  hostname: string('keyloft-1'),
  url: string('http://127.0.0.1:7380', 'As reached from its own machine.'),
  version: string('0.2.0'),
  self: Type.Boolean({ description: 'The node that gave this answer.' }),
  state: oneOf(['current', 'lagging', 'stale'], {
    description:
      'A lagging node is silent or behind for over 3 seconds, and may still be serving. A stale one is past its bound, and serves nothing.',
  }),
  changesBehind: Type.Integer({ examples: [0] }),
  clockSkewSeconds: nullable(
    Type.Number({
      examples: [0],
      description: "How far its clock is ahead of Postgres's. Null for a node of version 0.1.0.",
    }),
  ),
  startedAt: time(),
  seenAt: time(),
  rootKeys: Type.Array(string('3f9c2a71d05be648'), {
    description: 'The fingerprints of the root keys that it holds.',
  }),
});
type NodeView = Static<typeof NodeView>;

const SELECT = `
  SELECT id, hostname, url, version, id = $1 AS self,
    CASE WHEN stale_at <= now() THEN 'stale'
      WHEN least(seen_at, (SELECT at FROM changes WHERE seq = applied_seq + 1)) < now() - interval '3 seconds' THEN 'lagging'
      ELSE 'current' END AS state,
    greatest((SELECT max(seq) FROM changes) - applied_seq, 0)::float8 AS "changesBehind",
    clock_skew_seconds AS "clockSkewSeconds", started_at AS "startedAt", seen_at AS "seenAt", root_fingerprints AS "rootKeys"
  FROM nodes WHERE stale_at > now() - interval '1 hour' AND id::text COLLATE "C" > $2 AND strpos(lower(hostname), lower($3)) > 0
  ORDER BY id LIMIT $4`;

@Controller('v1/nodes')
export class NodesController {
  constructor(
    private readonly dataSource: DataSource,
    private readonly membership: Membership,
  ) {}

  @Get()
  @Operation({
    id: 'nodes.list',
    summary: 'List the nodes and how current each is',
    access: ADMIN_ONLY,
    responses: { 200: pageSchema(NodeView) },
  })
  async list(@FromQuery(PageQuery) { limit, after = '', q = '' }: PageQuery): Promise<Page<NodeView>> {
    type Row = Omit<NodeView, 'startedAt' | 'seenAt'> & { startedAt: Date; seenAt: Date };
    const rows = await this.dataSource.query<Row[]>(SELECT, [this.membership.id, after, q, limit + 1]);
    return pageOf(
      rows,
      limit,
      ({ id }) => id,
      (row) => ({ ...row, startedAt: row.startedAt.toISOString(), seenAt: row.seenAt.toISOString() }),
    );
  }
}
