import { Module, type OnModuleInit } from '@nestjs/common';
import { ownerControllers } from '../../core/registration/registration.controller.js';
import { Schemes } from '../../core/tokens/schemes.js';
import { PORTALS } from './portal-kind.js';
import { PortalScheme } from './portal-scheme.js';

@Module({ controllers: ownerControllers(PORTALS) })
export class PortalsModule implements OnModuleInit {
  static readonly kind = PORTALS;

  constructor(private readonly schemes: Schemes) {}

  onModuleInit(): void {
    this.schemes.serve(new PortalScheme());
  }
}
