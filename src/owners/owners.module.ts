import { Global, Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { OwnerRow } from '../keyrings/owner.entity.js';
import { OwnerDirectory } from './owner-directory.js';
import { OwnersService } from './owners.service.js';

const shared = [OwnersService, OwnerDirectory];

@Global()
@Module({ imports: [TypeOrmModule.forFeature([OwnerRow])], providers: shared, exports: shared })
export class OwnersModule {}
