import { Global, Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { OwnerRow } from '../owners/owner.entity.js';
import { RegistrationService } from './registration.service.js';

@Global()
@Module({
  imports: [TypeOrmModule.forFeature([OwnerRow])],
  providers: [RegistrationService],
  exports: [RegistrationService],
})
export class RegistrationModule {}
