import { Global, Module } from '@nestjs/common';
import { ActivityController } from './activity.controller.js';
import { ActivityService } from './activity.service.js';
import { UsageCounter } from './usage-counter.js';
import { UsageReader } from './usage-reader.js';
import { UsageWriter } from './usage-writer.js';

const shared = [UsageCounter, UsageReader, UsageWriter, ActivityService];

@Global()
@Module({ controllers: [ActivityController], providers: shared, exports: shared })
export class UsageModule {}
