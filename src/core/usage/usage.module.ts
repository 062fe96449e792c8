import { Global, Module } from '@nestjs/common';
import { UsageCounter } from './usage-counter.js';
import { UsageReader } from './usage-reader.js';
import { UsageWriter } from './usage-writer.js';

const shared = [UsageCounter, UsageReader, UsageWriter];

@Global()
@Module({ providers: shared, exports: shared })
export class UsageModule {}
