import { Global, Module } from '@nestjs/common';
import { TokenRoutes } from './token-routes.js';

@Global()
@Module({ providers: [TokenRoutes], exports: [TokenRoutes] })
export class TokensModule {}
