import { Global, Module } from '@nestjs/common';
import { HoldersService } from './holders.service.js';
import { Leases } from './leases.js';
import { LocalUsage } from './sync/local-usage.js';
import { SyncRound } from './sync/round.js';
import { SyncDesk } from './sync/sync-desk.js';
import { SyncController } from './sync/sync.controller.js';

const shared = [HoldersService, SyncDesk];

@Global()
@Module({
  controllers: [SyncController],
  providers: [...shared, SyncRound, LocalUsage, Leases],
  exports: shared,
})
export class HoldersModule {}
