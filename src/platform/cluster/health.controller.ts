import { Controller, Get } from '@nestjs/common';
import { Type, type Static } from '@sinclair/typebox';
import { FAULT_NAMES } from '../database/faults.js';
import { Operation } from '../http/operation.js';
import { named, oneOf } from '../http/schemas.js';
import { Blockage } from './blockage.js';
import { Replica } from './replica.js';

const Health = named('Health', { status: Type.Literal('ok') });
const Readiness = named('Readiness', {
  status: Type.Literal('ok'),
  database: oneOf(['connected', 'lost'], { description: 'While it is lost, changes are refused.' }),
  changesBlockedBy: Type.Optional(
    oneOf(FAULT_NAMES, { description: 'Why changes cannot be written, if they cannot.' }),
  ),
});

@Controller()
export class HealthController {
  constructor(
    private readonly replica: Replica,
    private readonly blockage: Blockage,
  ) {}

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
    if (!this.replica.fresh) throw this.replica.staleRefusal();
    return {
      status: 'ok',
      database: this.replica.connected ? 'connected' : 'lost',
      changesBlockedBy: this.blockage.current?.fault,
    };
  }

  @Get('readyz/key-sets')
  @Operation({
    id: 'keySetReadiness',
    summary: 'Check that this node serves key sets',
    description: 'Without its database, a node serves key sets for longer than tokens.',
    access: 'anyone',
    responses: { 200: Health },
  })
  keySetReadiness(): Static<typeof Health> {
    if (!this.replica.publishing) throw this.replica.staleRefusal();
    return { status: 'ok' };
  }
}
