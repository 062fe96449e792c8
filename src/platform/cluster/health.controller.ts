import { Controller, Get } from '@nestjs/common';
import { Type, type Static } from '@sinclair/typebox';
import { Operation } from '../http/operation.js';
import { named, oneOf } from '../http/schemas.js';
import { Replica, staleNode } from './replica.js';

const Health = named('Health', { status: Type.Literal('ok') });
const Readiness = named('Readiness', {
  status: Type.Literal('ok'),
  database: oneOf(['connected', 'lost'], { description: 'While it is lost, changes are refused.' }),
});

@Controller()
export class HealthController {
  constructor(private readonly replica: Replica) {}

  @Get('healthz')
  @Operation({
    id: 'health',
    summary: 'Check that the process runs',
    access: 'anyone',
    responses: { 200: Health },
  })
  health(): Static<typeof Health> {
    return { status: 'ok' };
  }

  @Get('readyz')
  @Operation({
    id: 'readiness',
    summary: 'Check that this node serves tokens',
    access: 'anyone',
    responses: { 200: Readiness },
  })
  readiness(): Static<typeof Readiness> {
    if (!this.replica.fresh) throw staleNode();
    return { status: 'ok', database: this.replica.connected ? 'connected' : 'lost' };
  }
}
