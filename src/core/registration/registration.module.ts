import { Global, Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { OwnerRow } from '../owners/owner.entity.js';
import { OwnerDirectory } from '../tokens/owner-directory.js';
import { OwnersService } from './registration.service.js';

const shared = [OwnersService, OwnerDirectory];

@Global()
@Module({ imports: [TypeOrmModule.forFeature([OwnerRow])], providers: shared, exports: shared })
export class OwnersModule {}
