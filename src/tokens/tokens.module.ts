import { Global, Module } from '@nestjs/common';
import { KeyUse } from './key-use.js';
import { TokenRoutes } from './token-routes.js';

const shared = [TokenRoutes, KeyUse];

@Global()
@Module({ providers: shared, exports: shared })
export class TokensModule {}
