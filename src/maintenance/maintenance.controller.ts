import { Controller, Get, Post } from '@nestjs/common';
import { Acting, type CallerActor } from '../callers/acting.js';
import { ADMIN_ONLY as access } from '../http/access-rule.js';
import { Operation } from '../http/operation.js';
import { RootKeyRotated, RootKeyState } from './root-key.dto.js';
import { RootKeyService } from './root-key.service.js';

@Controller('v1')
export class MaintenanceController {
  constructor(private readonly rootKey: RootKeyService) {}

  @Get('root-key')
  @Operation({
    id: 'rootKey.get',
    summary: 'Get the fingerprints of the root keys',
    access,
    responses: { 200: RootKeyState },
  })
  state(): Promise<RootKeyState> {
    return this.rootKey.state();
  }

  @Post('root-key/rotate')
  @Operation({
    id: 'rootKey.rotate',
    summary: 'Seal everything afresh under the newest root key',
    description: 'Answers when it is done. If it is interrupted, call it again.',
    access,
    audit: 'root-key.rotate',
    responses: { 200: RootKeyRotated },
  })
  rotate(@Acting() actor: CallerActor): Promise<RootKeyRotated> {
    return this.rootKey.rotate(actor);
  }
}
