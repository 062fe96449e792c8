import { Controller, Delete, Get, Param, Patch, Post } from '@nestjs/common';
import type { AccessRule } from '../../platform/http/access-rule.js';
import { LabelQuery } from '../../platform/http/labels.js';
import { FromBody, FromQuery, Operation } from '../../platform/http/operation.js';
import { pageSchema, type Page } from '../../platform/http/paging.js';
import { Changes } from '../changes/changes.js';
import { Acting, type CallerActor } from './acting.js';
import {
  CallerView,
  CallerWithKey,
  ChangeCallerDto,
  CreateCallerDto,
  Identity,
  RotateCallerDto,
} from './callers.dto.js';
import { CallersService } from './callers.service.js';

// Which callers, the service decides.
const access: AccessRule = { anyOf: ['delegate'], on: 'some' };
const reading: AccessRule = { anyOf: ['delegate', 'audit'], on: 'some' };

@Controller('v1')
export class CallersController {
  constructor(
    private readonly callers: CallersService,
    private readonly changes: Changes,
  ) {}

  @Get('whoami')
  @Operation({
    id: 'whoami',
    summary: 'Get your own name and grants',
    access: 'caller',
    responses: { 200: Identity },
  })
  whoami(@Acting() { caller, origin }: CallerActor): Identity {
    return { name: caller.name, grants: caller.grants, subject: origin?.subject, email: origin?.email };
  }

  @Post('callers')
  @Operation({
    id: 'callers.create',
    summary: 'Create a caller and its API key',
    access,
    audit: 'caller.create',
    responses: { 201: CallerWithKey },
  })
  create(
    @Acting() actor: CallerActor,
    @FromBody(CreateCallerDto) dto: CreateCallerDto,
  ): Promise<CallerWithKey> {
    return this.changes.run(actor, (change) => this.callers.create(change, actor.caller, dto));
  }

  @Get('callers')
  @Operation({
    id: 'callers.list',
    summary: 'List the callers',
    access: reading,
    responses: { 200: pageSchema(CallerView) },
  })
  list(
    @Acting() { caller }: CallerActor,
    @FromQuery(LabelQuery) query: LabelQuery,
  ): Promise<Page<CallerView>> {
    return this.callers.list(caller, query);
  }

  @Get('callers/:name')
  @Operation({
    id: 'callers.get',
    tagged: true,
    summary: 'Get a caller',
    access: reading,
    responses: { 200: CallerView },
  })
  get(@Acting() { caller }: CallerActor, @Param('name') name: string): Promise<CallerView> {
    return this.callers.get(caller, name);
  }

  @Patch('callers/:name')
  @Operation({
    id: 'callers.update',
    tagged: true,
    summary: "Change a caller's grants, expiry or rate",
    access,
    audit: 'caller.update',
    responses: { 200: CallerView },
  })
  update(
    @Acting() actor: CallerActor,
    @Param('name') name: string,
    @FromBody(ChangeCallerDto) dto: ChangeCallerDto,
  ): Promise<CallerView> {
    return this.changes.run(actor, (change) => this.callers.update(change, actor.caller, name, dto));
  }

  @Post('callers/:name/rotate')
  @Operation({
    id: 'callers.rotate',
    summary: 'Give a caller a new API key',
    access,
    audit: 'caller.rotate',
    responses: { 200: CallerWithKey },
  })
  rotate(
    @Acting() actor: CallerActor,
    @Param('name') name: string,
    @FromBody(RotateCallerDto) dto: RotateCallerDto,
  ): Promise<CallerWithKey> {
    return this.changes.run(actor, (change) => this.callers.rotate(change, actor.caller, name, dto));
  }

  @Delete('callers/:name')
  @Operation({
    id: 'callers.delete',
    tagged: true,
    summary: 'Delete a caller',
    access,
    audit: 'caller.delete',
    responses: { 204: null },
  })
  remove(@Acting() actor: CallerActor, @Param('name') name: string): Promise<void> {
    return this.changes.run(actor, (change) => this.callers.remove(change, actor.caller, name));
  }
}
