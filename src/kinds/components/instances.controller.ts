import { Controller, Delete, Get, Param, Put, Res } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { EntityManager } from 'typeorm';
import { Acting, type CallerActor } from '../../core/callers/acting.js';
import { Changes } from '../../core/changes/changes.js';
import { onOwner } from '../../platform/http/access-rule.js';
import { FromBody, FromPath, FromQuery, Operation } from '../../platform/http/operation.js';
import { PageQuery, pageSchema, type Page } from '../../platform/http/paging.js';
import {
  InstancePath,
  InstanceView,
  ProvisionDto,
  RevocationPath,
  RevocationView,
} from './components.dto.js';
import {
  getInstance,
  listInstances,
  listRevocations,
  putInstance,
  revokeDomain,
  revokeId,
} from './instances.js';

const access = onOwner('provision');

@Controller('v1/components/:name')
export class InstancesController {
  constructor(
    private readonly db: EntityManager,
    private readonly changes: Changes,
  ) {}

  @Get('instances')
  @Operation({
    id: 'listInstances',
    summary: 'List the instances',
    access,
    responses: { 200: pageSchema(InstanceView) },
  })
  list(@Param('name') name: string, @FromQuery(PageQuery) query: PageQuery): Promise<Page<InstanceView>> {
    return listInstances(this.db, name, query);
  }

  @Get('instances/:siteDomain')
  @Operation({
    id: 'getInstance',
    tagged: true,
    summary: "Get a domain's instance",
    access,
    responses: { 200: InstanceView },
  })
  get(@Param('name') name: string, @FromPath(InstancePath) path: InstancePath): Promise<InstanceView> {
    return getInstance(this.db, name, path.siteDomain);
  }

  @Put('instances/:siteDomain')
  @Operation({
    id: 'provision',
    tagged: true,
    summary: "Provision a domain's instance, or change its entitlements",
    description: 'A domain keeps its ID, however many calls race.',
    access,
    audit: 'instance.provision',
    responses: { 200: InstanceView, 201: InstanceView },
  })
  async provision(
    @Acting() actor: CallerActor,
    @Param('name') name: string,
    @FromPath(InstancePath) path: InstancePath,
    @FromBody(ProvisionDto) dto: ProvisionDto,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<InstanceView> {
    const { created, instance } = await this.changes.run(actor, (change) =>
      putInstance(change, name, path.siteDomain, dto),
    );
    if (created) reply.code(201);
    return instance;
  }

  @Delete('instances/:siteDomain')
  @Operation({
    id: 'revokeInstance',
    tagged: true,
    summary: "Revoke a domain's instance ID for good",
    access: onOwner('manage'),
    audit: 'instance.revoke',
    responses: { 200: InstanceView },
  })
  revokeDomain(
    @Acting() actor: CallerActor,
    @Param('name') name: string,
    @FromPath(InstancePath) path: InstancePath,
  ): Promise<InstanceView> {
    return this.changes.run(actor, (change) => revokeDomain(change, name, path.siteDomain));
  }

  @Get('revocations')
  @Operation({
    id: 'listRevocations',
    summary: 'List the revoked instance IDs',
    access,
    responses: { 200: pageSchema(RevocationView) },
  })
  listRevocations(
    @Param('name') name: string,
    @FromQuery(PageQuery) query: PageQuery,
  ): Promise<Page<RevocationView>> {
    return listRevocations(this.db, name, query);
  }

  @Put('revocations/:instanceId')
  @Operation({
    id: 'revokeId',
    summary: 'Revoke an instance ID for good, whoever issued it',
    access: onOwner('manage'),
    audit: 'instance.revoke',
    responses: { 200: RevocationView },
  })
  revokeId(
    @Acting() actor: CallerActor,
    @Param('name') name: string,
    @FromPath(RevocationPath) path: RevocationPath,
  ): Promise<RevocationView> {
    return this.changes.run(actor, (change) => revokeId(change, name, path.instanceId));
  }
}
