import { Controller, Get, Header } from '@nestjs/common';
import { prometheusContentType } from 'prom-client';
import { Operation } from '../../platform/http/operation.js';
import { string } from '../../platform/http/schemas.js';
import { Metrics } from './metrics.js';

@Controller('metrics')
export class MetricsController {
  constructor(private readonly metrics: Metrics) {}

  @Get()
  @Header('content-type', prometheusContentType)
  @Operation({
    id: 'metrics',
    summary: "Get this node's metrics for Prometheus",
    access: { anyOf: ['read'], on: '*', evenIfStale: true },
    produces: 'text/plain',
    responses: {
      200: string('keyloft_operations_total{kind="portals",operation="verify",result="ok"} 4800'),
    },
  })
  scrape(): Promise<string> {
    return this.metrics.scrape();
  }
}
