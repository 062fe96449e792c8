import { Type, type Static } from '@sinclair/typebox';
import { input, PROBE, SIGNED, TOKEN_INPUT, TOKEN_OR_URL, VALID } from '../../core/tokens/token-schemas.js';
import type { ComponentClaims } from '../../formats/component-token.js';
import { named, oneOf, string } from '../../platform/http/schemas.js';

const TOKEN = 'eyJpbnN0YW5jZWlkIjoi….K7LWovleSlYsVhGn…';

export const SignComponent = input(
  'SignComponent',
  {
    siteDomain: Type.String({ description: 'The site to sign for, which must have an instance.' }),
    mode: Type.Optional(
      oneOf(['runtime', 'edit', 'preview'], {
        description: 'Only `edit` opens the settings, and it needs the action `sign-edit`.',
        default: 'runtime',
      }),
    ),
    ...PROBE,
  },
  { siteDomain: 'shop.example.com' },
);
export type SignComponent = Static<typeof SignComponent>;

export const SignedComponent = named('SignedComponent', {
  ...SIGNED,
  token: string(TOKEN),
  instanceId: string('A4F917DF996D7D780B25386E91D00782F25AF66F7792'),
  renderUrl: string('https://widgets.example.com/render?instance=…'),
  settingsUrl: Type.Optional(string('https://widgets.example.com/settings?instance=…', 'In edit mode only.')),
});
export type SignedComponent = Static<typeof SignedComponent>;

export const VerifyComponent = input(
  'VerifyComponent',
  {
    ...TOKEN_OR_URL,
    endpoint: Type.Optional(
      oneOf(['render', 'settings'], {
        description: 'Where the token arrived. `settings` needs an edit token. With a URL it is required.',
        default: 'render',
      }),
    ),
    siteDomain: Type.Optional(Type.String({ description: 'If given, the token must be for this domain.' })),
  },
  { token: TOKEN, endpoint: 'render' },
);
export type VerifyComponent = Static<typeof VerifyComponent>;

const Claims = Type.Unsafe<ComponentClaims>(
  named(
    'ComponentClaims',
    {
      instanceid: string('A4F917DF996D7D780B25386E91D00782F25AF66F7792'),
      signdate: Type.Union([string('1445637059917'), Type.Integer()]),
      sitedomain: string('shop.example.com'),
      permissions: Type.Optional(Type.Union([Type.String(), Type.Null()])),
    },
    {
      additionalProperties: true,
      description: "The token's JSON, with any fields that another issuer added.",
    },
  ),
);

export const ValidComponent = named('ValidComponent', { ...VALID, claims: Claims });
export type ValidComponent = Static<typeof ValidComponent>;

export const Reissue = input('Reissue', TOKEN_INPUT, { token: TOKEN });
export type Reissue = Static<typeof Reissue>;

export const Reissued = named('Reissued', { ...ValidComponent.properties, token: string(TOKEN) });
export type Reissued = Static<typeof Reissued>;
