import { Controller, Delete, Get, Param, Put, Res } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { EntityManager } from 'typeorm';
import { Acting, type CallerActor } from '../../core/callers/acting.js';
import { Changes } from '../../core/changes/changes.js';
import { onOwner } from '../../platform/http/access-rule.js';
import { FromBody, FromPath, FromQuery, Operation } from '../../platform/http/operation.js';
import { PageQuery, pageSchema, type Page } from '../../platform/http/paging.js';
import { EndpointPath, EndpointView, PutEndpointDto } from './applications.dto.js';
import { deleteEndpoint, getEndpoint, listEndpoints, putEndpoint } from './endpoints.js';

@Controller('v1/applications/:name/endpoints')
export class EndpointsController {
  constructor(
    private readonly db: EntityManager,
    private readonly changes: Changes,
  ) {}

  @Get()
  @Operation({
    id: 'listEndpoints',
    summary: 'List the endpoints',
    access: onOwner('read'),
    responses: { 200: pageSchema(EndpointView) },
  })
  list(@Param('name') name: string, @FromQuery(PageQuery) query: PageQuery): Promise<Page<EndpointView>> {
    return listEndpoints(this.db, name, query);
  }

  @Get(':endpoint')
  @Operation({
    id: 'getEndpoint',
    tagged: true,
    summary: 'Get an endpoint',
    access: onOwner('read'),
    responses: { 200: EndpointView },
  })
  get(@Param('name') name: string, @FromPath(EndpointPath) path: EndpointPath): Promise<EndpointView> {
    return getEndpoint(this.db, name, path.endpoint);
  }

  @Put(':endpoint')
  @Operation({
    id: 'putEndpoint',
    tagged: true,
    summary: 'Create or replace an endpoint',
    access: onOwner('manage'),
    audit: 'endpoint.save',
    responses: { 200: EndpointView, 201: EndpointView },
  })
  async put(
    @Acting() actor: CallerActor,
    @Param('name') name: string,
    @FromPath(EndpointPath) path: EndpointPath,
    @FromBody(PutEndpointDto) dto: PutEndpointDto,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<EndpointView> {
    const { created, endpoint } = await this.changes.run(actor, (change) =>
      putEndpoint(change, name, path.endpoint, dto),
    );
    if (created) reply.code(201);
    return endpoint;
  }

  @Delete(':endpoint')
  @Operation({
    id: 'deleteEndpoint',
    tagged: true,
    summary: 'Delete an endpoint',
    access: onOwner('manage'),
    audit: 'endpoint.delete',
    responses: { 204: null },
  })
  remove(
    @Acting() actor: CallerActor,
    @Param('name') name: string,
    @FromPath(EndpointPath) path: EndpointPath,
  ): Promise<void> {
    return this.changes.run(actor, (change) => deleteEndpoint(change, name, path.endpoint));
  }
}
