import { Module, type OnModuleInit } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { ownerControllers } from '../../core/registration/registration.controller.js';
import { Schemes } from '../../core/tokens/schemes.js';
import { TokenRoutes } from '../../core/tokens/token-routes.js';
import { onOwner } from '../../platform/http/access-rule.js';
import { COMPONENTS } from './component-kind.js';
import { Reissue, Reissued } from './component-schemas.js';
import { ComponentScheme } from './component-scheme.js';
import type { ComponentSettings } from './components.dto.js';
import { InstanceDirectory } from './instance-directory.js';
import { InstanceRow, RevocationRow } from './instance.entity.js';
import { InstancesController } from './instances.controller.js';

@Module({
  imports: [TypeOrmModule.forFeature([InstanceRow, RevocationRow])],
  controllers: [...ownerControllers(COMPONENTS), InstancesController],
  providers: [InstanceDirectory, ComponentScheme],
})
export class ComponentsModule implements OnModuleInit {
  static readonly kind = COMPONENTS;

  constructor(
    private readonly schemes: Schemes,
    private readonly routes: TokenRoutes,
    private readonly scheme: ComponentScheme,
  ) {}

  onModuleInit(): void {
    this.schemes.serve(this.scheme);
    this.routes.add<ComponentSettings, Reissue>(COMPONENTS.name, {
      id: 'reissue',
      summary: 'Swap a valid token for a runtime token under the primary key',
      access: onOwner('sign'),
      body: Reissue,
      outcomes: [Reissued, this.routes.codes.refused],
      answer: (call, input) => this.scheme.reissue(call, input),
    });
  }
}
