import { Controller, Get } from '@nestjs/common';
import { FromQuery, Operation } from '../../platform/http/operation.js';
import { Acting, type CallerActor } from '../callers/acting.js';
import { Attention, AttentionQuery } from './attention.dto.js';
import { AttentionService } from './attention.service.js';

@Controller('v1/attention')
export class AttentionController {
  constructor(private readonly attention: AttentionService) {}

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
}
