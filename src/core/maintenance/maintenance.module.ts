import { Module } from '@nestjs/common';
import { BackupService } from './backup.service.js';
import { ClockRepair } from './clock-repair.js';
import { MaintenanceController } from './maintenance.controller.js';
import { RootKeyService } from './root-key.service.js';

@Module({ controllers: [MaintenanceController], providers: [RootKeyService, BackupService, ClockRepair] })
export class MaintenanceModule {}
