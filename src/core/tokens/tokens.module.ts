import { Global, Module } from '@nestjs/common';
import { AccessLog } from './access-log.js';
import { ExplainRoute } from './explain/explain.js';
import { ForwardAuthRoute } from './forward-auth.js';
import { KeyUse } from './key-use.js';
import { Outcomes } from './outcomes.js';
import { OwnerDirectory } from './owner-directory.js';
import { Schemes } from './schemes.js';
import { TokenRoutes } from './token-routes.js';

const shared = [Schemes, TokenRoutes, KeyUse, OwnerDirectory, Outcomes, AccessLog];

@Global()
@Module({ providers: [...shared, ForwardAuthRoute, ExplainRoute], exports: shared })
export class TokensModule {}
