import { Global, Module, type DynamicModule } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import type { DataSourceOptions } from 'typeorm';
import { connect, Connections } from './connections.js';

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
