import { Controller, Post, Req, Res } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { invalid } from '../../../platform/errors/keyloft-error.js';
import { FromBody, Operation } from '../../../platform/http/operation.js';
import { SyncDesk } from './sync-desk.js';
import { MAX_COUNT, SyncAnswer, SyncDto } from './sync.dto.js';

@Controller('v1/sync')
export class SyncController {
  constructor(private readonly desk: SyncDesk) {}

  @Post()
  @Operation({
    id: 'sync',
    summary: 'Say which keys a program has, and wait for a change',
    description: 'It hands out shared secrets, and of a key pair the public half. Each owner needs `hold`.',
    access: { anyOf: ['hold'], on: 'some' },
    audit: 'holder.sync',
    longPoll: true,
    responses: { 200: SyncAnswer },
  })
  sync(
    @Req() request: FastifyRequest,
    @Res({ passthrough: true }) reply: FastifyReply,
    @FromBody(SyncDto) dto: SyncDto,
  ): Promise<SyncAnswer> {
    if (new Set(dto.owners.map(({ owner }) => owner)).size < dto.owners.length)
      throw invalid('owners must name each owner once.');
    if (
      dto.owners.some(
        ({ usage }) => (usage?.counts.reduce((sum, { count }) => sum + count, 0) ?? 0) > MAX_COUNT,
      )
    )
      throw invalid(`The counts of one report must add up to ${MAX_COUNT} at most.`);
    return this.desk.sync(request, reply, dto);
  }
}
