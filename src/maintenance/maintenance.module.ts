import { Module } from '@nestjs/common';
import { MaintenanceController } from './maintenance.controller.js';
import { RootKeyService } from './root-key.service.js';

@Module({ controllers: [MaintenanceController], providers: [RootKeyService] })
export class MaintenanceModule {}
