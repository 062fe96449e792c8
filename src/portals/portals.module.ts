import { Module, type OnModuleInit } from '@nestjs/common';
import { ownerControllers } from '../owners/owners.controller.js';
import { TokenRoutes } from '../tokens/token-routes.js';
import { PORTALS } from './portal-kind.js';
import { PortalScheme } from './portal-scheme.js';

@Module({ controllers: ownerControllers(PORTALS) })
export class PortalsModule implements OnModuleInit {
  static readonly kind = PORTALS.name;

  constructor(private readonly routes: TokenRoutes) {}

  onModuleInit(): void {
    this.routes.serve(new PortalScheme());
  }
}
