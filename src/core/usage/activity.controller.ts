import { Controller, Get } from '@nestjs/common';
import { FromQuery, Operation } from '../../platform/http/operation.js';
import { pageSchema, type Page } from '../../platform/http/paging.js';
import { Acting, type CallerActor } from '../callers/acting.js';
import { FailureQuery, FailureView, Traffic, TrafficQuery } from './activity.dto.js';
import { ActivityService } from './activity.service.js';

const COVERS = 'It covers the owners that you may read. What has no owner needs `admin`.';

@Controller('v1')
export class ActivityController {
  constructor(private readonly activity: ActivityService) {}

  @Get('failures')
  @Operation({
    id: 'failures',
    summary: 'List the refused tokens and requests, by owner, caller and code',
    description: `The latest first. ${COVERS}`,
    access: 'caller',
    responses: { 200: pageSchema(FailureView) },
  })
  failures(
    @Acting() { caller }: CallerActor,
    @FromQuery(FailureQuery) query: FailureQuery,
  ): Promise<Page<FailureView>> {
    return this.activity.failures(caller.rights, query);
  }

  @Get('traffic')
  @Operation({
    id: 'traffic',
    summary: 'Get the tokens and failures of each hour',
    description: COVERS,
    access: 'caller',
    responses: { 200: Traffic },
  })
  traffic(@Acting() { caller }: CallerActor, @FromQuery(TrafficQuery) query: TrafficQuery): Promise<Traffic> {
    return this.activity.traffic(caller.rights, query);
  }
}
