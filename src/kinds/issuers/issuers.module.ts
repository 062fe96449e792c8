import { Module, type OnModuleInit } from '@nestjs/common';
import { ownerControllers } from '../../core/registration/registration.controller.js';
import { Schemes } from '../../core/tokens/schemes.js';
import { ISSUERS } from './issuer-kind.js';
import { IssuerScheme } from './issuer-scheme.js';
import { KeySetRoutes } from './key-set.js';

@Module({ controllers: ownerControllers(ISSUERS), providers: [KeySetRoutes] })
export class IssuersModule implements OnModuleInit {
  static readonly kind = ISSUERS;

  constructor(
    private readonly schemes: Schemes,
    private readonly keySets: KeySetRoutes,
  ) {}

  onModuleInit(): void {
    this.schemes.serve(new IssuerScheme());
    this.keySets.serve();
  }
}
