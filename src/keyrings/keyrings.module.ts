import { Global, Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { KeyRow } from './key.entity.js';
import { KeysService } from './keys.service.js';
import { OwnerRow } from './owner.entity.js';

const shared = [KeysService];

@Global()
@Module({ imports: [TypeOrmModule.forFeature([OwnerRow, KeyRow])], providers: shared, exports: shared })
export class KeyringsModule {}
