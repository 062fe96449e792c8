import { Global, Module, type DynamicModule } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { AbstractLogger, type DataSourceOptions } from 'typeorm';
import { connect, Connections } from './connections.js';
import { MIGRATION_OPTIONS } from './migrate.js';

// TypeORM's own logger prints a failed query's parameters, and prints some things whatever its settings.
class SilentLogger extends AbstractLogger {
  protected writeLog(): void {
    return;
  }
}

@Global()
@Module({})
export class DatabaseModule {
  static at(url: string): DynamicModule {
    const connections = new Connections(url);
    return {
      module: DatabaseModule,
      imports: [
        TypeOrmModule.forRootAsync({
          useFactory: () => ({
            ...connections.dataSourceOptions(),
            ...MIGRATION_OPTIONS,
            logger: new SilentLogger(),
            autoLoadEntities: true,
            toRetry: () => false,
          }),
          dataSourceFactory: (options) => connect(options as DataSourceOptions),
        }),
      ],
      providers: [{ provide: Connections, useValue: connections }],
      exports: [Connections],
    };
  }
}
