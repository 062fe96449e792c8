import { Controller, Delete, Get, Param, Post, Put, type Type } from '@nestjs/common';
import { Confirmations } from '../../platform/cluster/confirmations.js';
import { onOwner } from '../../platform/http/access-rule.js';
import { FromBody, FromPath, FromQuery, Operation } from '../../platform/http/operation.js';
import { PageQuery, pageSchema, type Page } from '../../platform/http/paging.js';
import { Acting, type CallerActor } from '../callers/acting.js';
import { Changes } from '../changes/changes.js';
import { KeysService } from '../keyrings/keys.service.js';
import type { OwnerRef } from '../owners/owners.js';
import { ChangedHolder, ConfirmDto, DeclareDto, HolderPath, HolderView } from './holders.dto.js';
import { HoldersService } from './holders.service.js';

/** The holder routes, which are the same for every kind. */
export function holdersController(kind: string): Type {
  const ref = (name: string): OwnerRef => ({ kind, name });

  @Controller(`v1/${kind}/:name/holders`)
  class HoldersController {
    constructor(
      private readonly holders: HoldersService,
      private readonly keys: KeysService,
      private readonly changes: Changes,
      private readonly confirmations: Confirmations,
    ) {}

    @Get()
    @Operation({
      id: 'listHolders',
      summary: 'List who has a copy of the keys, and which',
      access: onOwner('read'),
      responses: { 200: pageSchema(HolderView) },
    })
    list(@Param('name') name: string, @FromQuery(PageQuery) query: PageQuery): Promise<Page<HolderView>> {
      return this.holders.list(ref(name), query);
    }

    @Put(':holder')
    @Operation({
      id: 'declareHolder',
      summary: 'Declare a holder that a person speaks for',
      description: 'It starts with the primary and the retiring keys.',
      access: onOwner('manage'),
      audit: 'holder.declare',
      responses: { 200: ChangedHolder },
    })
    declare(
      @Acting() actor: CallerActor,
      @Param('name') name: string,
      @FromPath(HolderPath) { holder }: HolderPath,
      @FromBody(DeclareDto) dto: DeclareDto,
    ): Promise<ChangedHolder> {
      return this.changes.run(actor, (change) => this.holders.declare(change, ref(name), holder, dto));
    }

    @Post(':holder/confirm')
    @Operation({
      id: 'confirmHolder',
      summary: 'Say which keys a declared holder has',
      description: 'If a pending promotion waited only for this, it happens in the same change.',
      access: onOwner('rotate'),
      audit: 'holder.confirm',
      responses: { 200: ChangedHolder },
    })
    async confirm(
      @Acting() actor: CallerActor,
      @Param('name') name: string,
      @FromPath(HolderPath) { holder }: HolderPath,
      @FromBody(ConfirmDto) dto: ConfirmDto,
    ): Promise<ChangedHolder> {
      await this.confirmations.waitForAll();
      return this.keys.edit(actor, ref(name), (keyring, change) =>
        this.holders.confirm(change, keyring, holder, dto),
      );
    }

    @Post(':holder/accept')
    @Operation({
      id: 'acceptHolder',
      summary: 'Let a program that is ahead of Keyloft go back to the keys that Keyloft has',
      access: onOwner('manage'),
      audit: 'holder.accept',
      responses: { 200: ChangedHolder },
    })
    accept(
      @Acting() actor: CallerActor,
      @Param('name') name: string,
      @FromPath(HolderPath) { holder }: HolderPath,
    ): Promise<ChangedHolder> {
      return this.changes.run(actor, (change) => this.holders.accept(change, ref(name), holder));
    }

    @Delete(':holder')
    @Operation({
      id: 'removeHolder',
      summary: 'Forget a holder, so that it holds nothing back',
      description: 'With `hold`, a caller can remove only its own.',
      access: onOwner('manage', 'hold'),
      audit: 'holder.remove',
      responses: { 204: null },
    })
    remove(
      @Acting() actor: CallerActor,
      @Param('name') name: string,
      @FromPath(HolderPath) { holder }: HolderPath,
    ): Promise<void> {
      return this.changes.run(actor, (change) =>
        this.holders.remove(change, ref(name), holder, actor.caller),
      );
    }
  }
  return HoldersController;
}
