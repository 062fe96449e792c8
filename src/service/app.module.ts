import { Global, Module, type DynamicModule } from '@nestjs/common';
import { ApplicationsModule } from '../applications/applications.module.js';
import { AttentionModule } from '../attention/attention.module.js';
import { AuditModule } from '../audit/audit.module.js';
import { CallersModule } from '../callers/callers.module.js';
import { KindNames } from '../callers/grants.js';
import { ClusterModule } from '../cluster/cluster.module.js';
import { KeyClock } from '../cluster/key-clock.js';
import { ComponentsModule } from '../components/components.module.js';
import { Clock } from '../config/clock.js';
import { Log } from '../config/log.js';
import { Settings } from '../config/settings.js';
import { DatabaseModule } from '../database/database.module.js';
import { KeyRulesByKind } from '../keyrings/key-rules.js';
import { KeyringsModule } from '../keyrings/keyrings.module.js';
import { MaintenanceModule } from '../maintenance/maintenance.module.js';
import { MetricsModule } from '../metrics/metrics.module.js';
import { OwnersModule } from '../owners/owners.module.js';
import { PortalsModule } from '../portals/portals.module.js';
import { RootKeys } from '../sealing/root-keys.js';
import { TokensModule } from '../tokens/tokens.module.js';

const KIND_MODULES = [ComponentsModule, PortalsModule, ApplicationsModule];

interface Surroundings {
  settings: Settings;
  log: Log;
  clock: Clock;
  keyClock: KeyClock;
  rootKeys: RootKeys;
  databaseUrl: string;
}

@Global()
@Module({})
export class AppModule {
  static with({ settings, log, clock, keyClock, rootKeys, databaseUrl }: Surroundings): DynamicModule {
    const providers = [
      { provide: Settings, useValue: settings },
      { provide: Log, useValue: log },
      { provide: Clock, useValue: clock },
      { provide: KeyClock, useValue: keyClock },
      { provide: RootKeys, useValue: rootKeys },
      { provide: KindNames, useValue: new KindNames(KIND_MODULES.map(({ kind }) => kind.name)) },
      { provide: KeyRulesByKind, useValue: new KeyRulesByKind(KIND_MODULES.map(({ kind }) => kind)) },
    ];
    return {
      module: AppModule,
      imports: [
        DatabaseModule.at(databaseUrl),
        ClusterModule,
        AuditModule,
        CallersModule,
        KeyringsModule,
        OwnersModule,
        AttentionModule,
        MetricsModule,
        MaintenanceModule,
        TokensModule,
        ...KIND_MODULES,
      ],
      providers,
      exports: providers,
    };
  }
}
