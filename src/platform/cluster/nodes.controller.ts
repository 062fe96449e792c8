import { Controller, Get } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { AUDITOR } from '../http/access-rule.js';
import { FromQuery, Operation } from '../http/operation.js';
import { PageQuery, pageSchema, type Page } from '../http/paging.js';
import { Membership } from './membership.js';
import { listNodes } from './node-list.js';
import { NodeView } from './nodes.dto.js';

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
    access: AUDITOR,
    responses: { 200: pageSchema(NodeView) },
  })
  list(@FromQuery(PageQuery) query: PageQuery): Promise<Page<NodeView>> {
    return listNodes(this.dataSource, this.membership.id, query);
  }
}
