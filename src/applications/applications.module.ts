import { Module, type OnModuleInit } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { ownerControllers } from '../owners/owners.controller.js';
import { TokenRoutes } from '../tokens/token-routes.js';
import { APPLICATIONS } from './application-kind.js';
import { ApplicationScheme } from './application-scheme.js';
import { EndpointDirectory } from './endpoint-directory.js';
import { EndpointRow } from './endpoint.entity.js';
import { EndpointsController } from './endpoints.controller.js';
import { EndpointsService } from './endpoints.service.js';

@Module({
  imports: [TypeOrmModule.forFeature([EndpointRow])],
  controllers: [...ownerControllers(APPLICATIONS), EndpointsController],
  providers: [EndpointsService, EndpointDirectory, ApplicationScheme],
})
export class ApplicationsModule implements OnModuleInit {
  static readonly kind = APPLICATIONS.name;

  constructor(
    private readonly routes: TokenRoutes,
    private readonly scheme: ApplicationScheme,
  ) {}

  onModuleInit(): void {
    this.routes.serve(this.scheme);
  }
}
