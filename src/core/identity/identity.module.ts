import { Global, Module } from '@nestjs/common';
import { LoginController } from './login.controller.js';
import { Logins } from './logins.js';
import { Providers } from './providers.js';
import { SignOn } from './sign-on.js';

@Global()
@Module({ controllers: [LoginController], providers: [Providers, Logins, SignOn], exports: [Providers] })
export class IdentityModule {}
