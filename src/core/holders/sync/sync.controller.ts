import { Body, Controller, Post, Req, Res } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { isJsonObject } from '../../../formats/json.js';
import { invalid } from '../../../platform/errors/keyloft-error.js';
import { parseDto, schemaOfDto } from '../../../platform/http/dto.js';
import { Operation } from '../../../platform/http/operation.js';
import { TimeSlice } from '../../../platform/http/time-slice.js';
import { SyncDesk } from './sync-desk.js';
import { MAX_COUNT, MAX_WORDS, SyncAnswer, SyncDto, Word } from './sync.dto.js';

/** A call about a thousand owners takes long to check, and must not hold up tokens meanwhile. */
async function parseInSlices(body: unknown, slice: TimeSlice): Promise<SyncDto> {
  if (!isJsonObject(body) || !Array.isArray(body.owners) || body.owners.length > MAX_WORDS)
    return parseDto(SyncDto, body ?? {}, 'body');
  const dto = parseDto(SyncDto, { ...body, owners: [] }, 'body');
  await slice.each(body.owners.entries(), ([index, word]) =>
    dto.owners.push(parseDto(Word, word, 'body', `owners[${index}].`)),
  );
  return dto;
}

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
    body: schemaOfDto(SyncDto),
    responses: { 200: SyncAnswer },
  })
  async sync(
    @Req() request: FastifyRequest,
    @Res({ passthrough: true }) reply: FastifyReply,
    @Body() body: unknown,
  ): Promise<SyncAnswer> {
    const dto = await parseInSlices(body, new TimeSlice(request));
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
