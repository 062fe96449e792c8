import { Controller, Delete, Get, Param, Post, Put, Res, type Type } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { onOwner } from '../../platform/http/access-rule.js';
import { FromBody, FromPath, FromQuery, Operation } from '../../platform/http/operation.js';
import { PageQuery, pageSchema, type Page } from '../../platform/http/paging.js';
import { Acting, type CallerActor } from '../callers/acting.js';
import { Changes } from '../changes/changes.js';
import type { OwnerRef } from '../owners/owners.js';
import { HourlyUsage, UsageQuery } from '../usage/usage.dto.js';
import { KeyReports } from './key-reports.js';
import {
  AddedKey,
  AddKeyDto,
  ChangedKey,
  ForceDto,
  KeyPath,
  KeyWithUsage,
  PromoteDto,
  RevealDto,
  RevealedKey,
  RotateDto,
} from './keys.dto.js';
import { KeysService } from './keys.service.js';
import { Policy, Schedule } from './policy/policy.dto.js';

const access = onOwner('rotate');

/** The key routes, which are the same for every kind. */
export function keysController(kind: string): Type {
  const ref = (name: string): OwnerRef => ({ kind, name });

  @Controller(`v1/${kind}/:name`)
  class KeysController {
    constructor(
      private readonly keys: KeysService,
      private readonly changes: Changes,
      private readonly reports: KeyReports,
    ) {}

    @Get('usage')
    @Operation({
      id: 'usage',
      summary: 'List usage by hour, key and caller',
      description: 'Oldest first. `q` matches the caller.',
      access: onOwner('read'),
      responses: { 200: pageSchema(HourlyUsage) },
    })
    usage(@Param('name') name: string, @FromQuery(UsageQuery) query: UsageQuery): Promise<Page<HourlyUsage>> {
      return this.reports.hours(ref(name), query);
    }

    @Get('rotation-policy')
    @Operation({
      id: 'getPolicy',
      tagged: true,
      summary: 'Get the rotation policy and its next steps',
      access: onOwner('read'),
      responses: { 200: Schedule },
    })
    policy(@Param('name') name: string): Promise<Schedule> {
      return this.reports.policy(ref(name));
    }

    @Put('rotation-policy')
    @Operation({
      id: 'setPolicy',
      tagged: true,
      summary: 'Replace the rotation policy',
      description: 'A step that is null or left out stays with a person.',
      access: onOwner('manage'),
      audit: 'policy.set',
      responses: { 200: Schedule },
    })
    setPolicy(
      @Acting() actor: CallerActor,
      @Param('name') name: string,
      @FromBody(Policy) policy: Policy,
    ): Promise<Schedule> {
      return this.changes.run(actor, (change) => this.keys.setPolicy(change, ref(name), policy));
    }

    @Get('keys')
    @Operation({
      id: 'listKeys',
      summary: 'List the keys and who uses each',
      description: 'Oldest first. `q` matches the state.',
      access: onOwner('read'),
      responses: { 200: pageSchema(KeyWithUsage) },
    })
    list(
      @Acting() { caller }: CallerActor,
      @Param('name') name: string,
      @FromQuery(PageQuery) query: PageQuery,
    ): Promise<Page<KeyWithUsage>> {
      // Someone who may only read sees what a manager could do.
      const manages = caller.rights.on('manage', ref(name)) || !caller.rights.on('rotate', ref(name));
      return this.reports.keys(ref(name), query, manages);
    }

    @Post('keys')
    @Operation({
      id: 'addKey',
      summary: 'Stage a key, which verifies but does not sign yet',
      access,
      audit: 'key.add',
      responses: { 201: AddedKey },
    })
    add(
      @Acting() actor: CallerActor,
      @Param('name') name: string,
      @FromBody(AddKeyDto) dto: AddKeyDto,
    ): Promise<AddedKey> {
      return this.keys.add(actor, ref(name), dto);
    }

    @Post('rotate')
    @Operation({
      id: 'rotate',
      summary: 'Stage a key and promote it',
      access,
      description:
        'If a holder lacks the key, or a key pair must be published first, the answer is 202, and Keyloft promotes it later.',
      audit: 'key.rotate',
      responses: { 200: AddedKey, 202: AddedKey },
    })
    async rotate(
      @Acting() actor: CallerActor,
      @Param('name') name: string,
      @FromBody(RotateDto) dto: RotateDto,
      @Res({ passthrough: true }) reply: FastifyReply,
    ): Promise<AddedKey> {
      const key = await this.keys.rotate(actor, ref(name), dto);
      if (key.waitingFor) reply.code(202);
      return key;
    }

    @Post('keys/:version/promote')
    @Operation({
      id: 'promoteKey',
      summary: 'Make a staged or retiring key the one that signs',
      access,
      description: 'With `at`, the answer is 202 while the promotion is pending. A second call moves it.',
      audit: 'key.promote',
      responses: { 200: ChangedKey, 202: ChangedKey },
    })
    async promote(
      @Acting() actor: CallerActor,
      @Param('name') name: string,
      @FromPath(KeyPath) path: KeyPath,
      @FromBody(PromoteDto) dto: PromoteDto,
      @Res({ passthrough: true }) reply: FastifyReply,
    ): Promise<ChangedKey> {
      const key = await this.keys.promote(actor, ref(name), path.version, dto);
      if (key.waitingFor) reply.code(202);
      return key;
    }

    @Post('keys/:version/disable')
    @Operation({
      id: 'disableKey',
      summary: "Refuse a key's tokens",
      access,
      audit: 'key.disable',
      responses: { 200: ChangedKey },
    })
    disable(
      @Acting() actor: CallerActor,
      @Param('name') name: string,
      @FromPath(KeyPath) path: KeyPath,
      @FromBody(ForceDto) dto: ForceDto,
    ): Promise<ChangedKey> {
      return this.keys.disable(actor, ref(name), path.version, dto);
    }

    @Post('keys/:version/enable')
    @Operation({
      id: 'enableKey',
      summary: 'Let a disabled key verify again',
      access,
      audit: 'key.enable',
      responses: { 200: ChangedKey },
    })
    enable(
      @Acting() actor: CallerActor,
      @Param('name') name: string,
      @FromPath(KeyPath) path: KeyPath,
    ): Promise<ChangedKey> {
      return this.keys.enable(actor, ref(name), path.version);
    }

    @Delete('keys/:version')
    @Operation({
      id: 'destroyKey',
      summary: "Erase a disabled key's secret for good",
      access: onOwner('manage'),
      audit: 'key.destroy',
      responses: { 200: ChangedKey },
    })
    destroy(
      @Acting() actor: CallerActor,
      @Param('name') name: string,
      @FromPath(KeyPath) path: KeyPath,
    ): Promise<ChangedKey> {
      return this.keys.destroy(actor, ref(name), path.version);
    }

    @Post('keys/:version/reveal')
    @Operation({
      id: 'revealKey',
      summary: "Get a key's secret",
      access: onOwner('reveal'),
      audit: 'key.reveal',
      responses: { 200: RevealedKey },
    })
    reveal(
      @Acting() actor: CallerActor,
      @Param('name') name: string,
      @FromPath(KeyPath) path: KeyPath,
      @FromBody(RevealDto) dto: RevealDto,
    ): Promise<RevealedKey> {
      return this.keys.reveal(actor, ref(name), path.version, dto);
    }
  }
  return KeysController;
}
