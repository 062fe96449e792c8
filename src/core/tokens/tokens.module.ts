import { Global, Module } from '@nestjs/common';
import { ExplainRoute } from './explain/explain.js';
import { ForwardAuthRoute } from './forward-auth.js';
import { KeyUse } from './key-use.js';
import { OwnerDirectory } from './owner-directory.js';
import { Schemes } from './schemes.js';
import { TokenRoutes } from './token-routes.js';

const shared = [Schemes, TokenRoutes, KeyUse, OwnerDirectory];

@Global()
@Module({ providers: [...shared, ForwardAuthRoute, ExplainRoute], exports: shared })
export class TokensModule {}
