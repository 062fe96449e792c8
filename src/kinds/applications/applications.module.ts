import { Module, type OnModuleInit } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { ownerControllers } from '../../core/registration/registration.controller.js';
import { Schemes } from '../../core/tokens/schemes.js';
import { APPLICATIONS } from './application-kind.js';
import { ApplicationScheme } from './application-scheme.js';
import { EndpointDirectory } from './endpoint-directory.js';
import { EndpointRow } from './endpoint.entity.js';
import { EndpointsController } from './endpoints.controller.js';
import { XmlController } from './xml/xml.controller.js';
import { XmlService } from './xml/xml.service.js';

@Module({
  imports: [TypeOrmModule.forFeature([EndpointRow])],
  controllers: [...ownerControllers(APPLICATIONS), EndpointsController, XmlController],
  providers: [EndpointDirectory, ApplicationScheme, XmlService],
})
export class ApplicationsModule implements OnModuleInit {
  static readonly kind = APPLICATIONS;

  constructor(
    private readonly schemes: Schemes,
    private readonly scheme: ApplicationScheme,
  ) {}

  onModuleInit(): void {
    this.schemes.serve(this.scheme);
  }
}
