import { Controller, Delete, Get } from '@nestjs/common';
import { ADMIN_ONLY } from '../../platform/http/access-rule.js';
import { FromQuery, Operation } from '../../platform/http/operation.js';
import { Acting, type CallerActor } from '../callers/acting.js';
import { Attention, AttentionQuery } from './attention.dto.js';
import { AttentionService } from './attention.service.js';
import { LostChanges } from './lost-changes.js';

@Controller('v1/attention')
export class AttentionController {
  constructor(
    private readonly attention: AttentionService,
    private readonly lost: LostChanges,
  ) {}

  @Get()
  @Operation({
    id: 'attention',
    summary: 'List what needs attention, and what to do about it',
    description:
      'It covers the owners that you may read, and for an admin the whole service. It goes by the counts that the nodes have written, which are up to 5 seconds behind.',
    access: 'caller',
    responses: { 200: Attention },
  })
  report(
    @Acting() { caller }: CallerActor,
    @FromQuery(AttentionQuery) query: AttentionQuery,
  ): Promise<Attention> {
    return this.attention.report(caller.rights, query);
  }

  @Delete('history-lost')
  @Operation({
    id: 'clearHistoryLost',
    summary: 'Clear the concern that the database has lost changes',
    description: 'It brings nothing back. Repeat the changes that `history_lost` names first.',
    access: ADMIN_ONLY,
    audit: 'history-lost.clear',
    responses: { 204: null },
  })
  clearHistoryLost(@Acting() actor: CallerActor): Promise<void> {
    return this.lost.clear(actor);
  }
}
