import { Controller, Get, Header, Post, Req } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import { AUDITOR } from '../../platform/http/access-rule.js';
import { FromBody, Operation } from '../../platform/http/operation.js';
import {
  ExplainLoginDto,
  FinishDto,
  Login,
  LoginDto,
  LoginExplanation,
  SignedIn,
  SignIn,
  SignInProviders,
  StartDto,
} from './login.dto.js';
import { emailOf, Logins } from './logins.js';
import { Providers } from './providers.js';
import { SignOn } from './sign-on.js';

const NotStored = (): MethodDecorator => Header('cache-control', 'no-store');

@Controller('v1/login')
export class LoginController {
  constructor(
    private readonly logins: Logins,
    private readonly signOn: SignOn,
    private readonly providers: Providers,
  ) {}

  @Post()
  @NotStored()
  @Operation({
    id: 'login',
    summary: "Swap a program's own token for an API key that lasts 15 minutes",
    description: 'A refusal is a bare 401. Its cause goes to the log and the failures.',
    access: 'anyone',
    responses: { 200: Login },
  })
  login(@Req() request: FastifyRequest, @FromBody(LoginDto) dto: LoginDto): Promise<Login> {
    return this.logins.ofProgram(request, dto);
  }

  @Post('explain')
  @Operation({
    id: 'login.explain',
    summary: 'Say which callers a token matches, and why not the others',
    access: AUDITOR,
    responses: { 200: LoginExplanation },
  })
  explain(@FromBody(ExplainLoginDto) { token }: ExplainLoginDto): Promise<LoginExplanation> {
    return this.logins.explain(token);
  }

  @Get('providers')
  @Operation({
    id: 'login.providers',
    summary: 'List the providers at which people sign in',
    access: 'anyone',
    responses: { 200: SignInProviders },
  })
  list(): SignInProviders {
    return { items: this.providers.forPeople.map(({ settings: { name } }) => ({ name })) };
  }

  @Post('start')
  @NotStored()
  @Operation({
    id: 'login.start',
    summary: "Start a person's sign-in",
    access: 'anyone',
    responses: { 200: SignIn },
  })
  async start(@Req() request: FastifyRequest, @FromBody(StartDto) dto: StartDto): Promise<SignIn> {
    this.logins.demandFresh();
    try {
      return await this.signOn.start(dto);
    } catch (error) {
      throw this.logins.refuse(request, error);
    }
  }

  @Post('finish')
  @NotStored()
  @Operation({
    id: 'login.finish',
    summary: "Finish a person's sign-in, with an API key of up to 8 hours for each caller that they match",
    access: 'anyone',
    responses: { 200: SignedIn },
  })
  async finish(@Req() request: FastifyRequest, @FromBody(FinishDto) dto: FinishDto): Promise<SignedIn> {
    this.logins.demandFresh();
    try {
      const vouched = await this.signOn.finish(dto);
      const { provider, claims } = vouched;
      return {
        subject: `${provider.settings.name}:${claims.sub}`,
        email: emailOf(vouched),
        claims,
        logins: this.logins.ofPerson(request, vouched),
      };
    } catch (error) {
      throw this.logins.refuse(request, error);
    }
  }
}
