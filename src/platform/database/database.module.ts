import { Global, Module, type DynamicModule } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { Connections } from './connections.js';

@Global()
@Module({})
export class DatabaseModule {
  static at(url: string): DynamicModule {
    const connections = new Connections(url);
    return {
      module: DatabaseModule,
      imports: [
        TypeOrmModule.forRootAsync({
          useFactory: () => ({ type: 'postgres', autoLoadEntities: true, toRetry: () => false }),
          dataSourceFactory: (options) => connections.open(options?.entities),
        }),
      ],
      providers: [{ provide: Connections, useValue: connections }],
      exports: [Connections],
    };
  }
}
