import { Global, Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { OwnerRow } from '../owners/owner.entity.js';
import { DamageScan } from './damage-scan.js';
import { KeyReports } from './key-reports.js';
import { KeyRow } from './key.entity.js';
import { KeysService } from './keys.service.js';
import { PolicyRunner } from './policy/policy-runner.js';
import { UsageCounter } from './usage/usage-counter.js';
import { UsageReader } from './usage/usage-reader.js';
import { UsageWriter } from './usage/usage-writer.js';

const shared = [KeysService, KeyReports, UsageCounter, UsageReader, UsageWriter, DamageScan];

@Global()
@Module({
  imports: [TypeOrmModule.forFeature([OwnerRow, KeyRow])],
  providers: [...shared, PolicyRunner],
  exports: shared,
})
export class KeyringsModule {}
