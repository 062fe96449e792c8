import { Type, type Static } from '@sinclair/typebox';
import { Dto } from '../../platform/http/dto.js';
import { Integer, NAME, Text } from '../../platform/http/fields.js';
import { named, nullable, oneOf, string, time, WHO } from '../../platform/http/schemas.js';
import { LOGIN_CAUSES } from './login-refusal.js';

const Token = (): PropertyDecorator =>
  Text({ description: 'A JWT from one of the providers.', max: 16_384, example: 'eyJhbGci…' });

@Dto('LoginRequest', ['caller', 'token'])
export class LoginDto {
  @Text({ description: 'The caller to log in as.', rule: NAME, example: 'shop-web' })
  caller!: string;

  @Token()
  token!: string;
}

@Dto('LoginQuestion', ['token'])
export class ExplainLoginDto {
  @Token()
  token!: string;
}

@Dto('SignInStart', ['provider'])
export class StartDto {
  @Text({ description: 'One of the providers for people.', rule: NAME, example: 'staff' })
  provider!: string;

  @Integer(0, 65_535, {
    description:
      'For a command line: its port on 127.0.0.1, to which the console hands the answer, or 0 to have that shown for copying.',
  })
  port?: number;
}

@Dto('SignInFinish', ['flow', 'answer'])
export class FinishDto {
  @Text({ description: 'From the start of this sign-in.', max: 2048, example: 'AQAAAAE…' })
  flow!: string;

  @Text({
    description: 'The query with which the provider sent the person back.',
    max: 16_384,
    example: 'code=…&state=…',
  })
  answer!: string;
}

export const Login = named('Login', {
  apiKey: string('klk_…', 'It works on every node, and is stored nowhere.'),
  expiresAt: time(),
  lifetimeSeconds: Type.Integer({
    examples: [900],
    description: 'The time until then, for a program whose clock may differ.',
  }),
  caller: string('shop-web'),
  subject: string('cluster:system:serviceaccount:shop:web'),
});
export type Login = Static<typeof Login>;

export const SignInProviders = named('SignInProviders', {
  items: Type.Array(Type.Object({ name: string('staff') })),
});
export type SignInProviders = Static<typeof SignInProviders>;

export const SignIn = named('SignIn', {
  url: string('https://sso.example.com/authorize?…', 'Send the person here.'),
  flow: string('AQAAAAE…', 'Keep this to yourself until the person is back, within ten minutes.'),
  state: string(
    'Zk3….cli.49152',
    "The provider's answer has it too. For a command line it ends in `.cli.` and the port.",
  ),
});
export type SignIn = Static<typeof SignIn>;

const ClaimsSchema = Type.Object(
  {},
  { additionalProperties: true, examples: [{ sub: '248289761001', groups: ['shop'] }] },
);

export const SignedIn = named('SignedIn', {
  subject: string('staff:248289761001'),
  email: WHO.email,
  claims: ClaimsSchema,
  logins: Type.Array(Login, {
    description: 'One for each caller that the person matches. Keep one, and drop the others.',
  }),
});
export type SignedIn = Static<typeof SignedIn>;

const Cause = named('LoginCause', { code: oneOf(LOGIN_CAUSES), detail: string('The token has expired.') });

export const LoginExplanation = named('LoginExplanation', {
  provider: nullable(string('cluster')),
  cause: nullable(Cause),
  callers: Type.Array(Type.Object({ name: string('shop-web'), cause: nullable(Cause) }), {
    description: 'Each caller with an identity at that provider. Those without a `cause` match.',
  }),
});
export type LoginExplanation = Static<typeof LoginExplanation>;
