import { Global, Module } from '@nestjs/common';
import { AttentionController } from './attention.controller.js';
import { AttentionService } from './attention.service.js';
import { LostChanges } from './lost-changes.js';

@Global()
@Module({
  controllers: [AttentionController],
  providers: [AttentionService, LostChanges],
  exports: [AttentionService],
})
export class AttentionModule {}
