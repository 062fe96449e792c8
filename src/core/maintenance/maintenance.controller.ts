import { Controller, Get, Post, Req, StreamableFile } from '@nestjs/common';
import { Type } from '@sinclair/typebox';
import type { FastifyRequest } from 'fastify';
import { ADMIN_ONLY as access } from '../../platform/http/access-rule.js';
import { Operation } from '../../platform/http/operation.js';
import { Acting, type CallerActor } from '../callers/acting.js';
import { BackupService } from './backup.service.js';
import { RootKeyRotated, RootKeyState } from './root-key.dto.js';
import { RootKeyService } from './root-key.service.js';

@Controller('v1')
export class MaintenanceController {
  constructor(
    private readonly rootKey: RootKeyService,
    private readonly backups: BackupService,
  ) {}

  @Get('backup')
  @Operation({
    id: 'backup',
    summary: 'Download one consistent snapshot, which is useless without the root key',
    access,
    audit: 'backup.create',
    produces: 'application/octet-stream',
    responses: { 200: Type.String({ format: 'binary', examples: ['keyloft-backup 1…'] }) },
  })
  async backup(@Acting() actor: CallerActor): Promise<StreamableFile> {
    return new StreamableFile(await this.backups.stream(actor), {
      disposition: 'attachment; filename="keyloft.backup"',
    });
  }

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
  rotate(@Acting() actor: CallerActor, @Req() request: FastifyRequest): Promise<RootKeyRotated> {
    // The connection may rightly be silent for minutes.
    request.socket.setTimeout(0);
    return this.rootKey.rotate(actor);
  }
}
