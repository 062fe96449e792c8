import { Type, type Static } from '@sinclair/typebox';
import type { Grant } from '../../formats/grants.js';
import {
  patternsFault,
  type ClaimPatterns,
  type Identity as CallerIdentity,
} from '../../formats/identities.js';
import { Dto, schemaOfDto } from '../../platform/http/dto.js';
import { Checked, Flag, Integer, NAME, NestedList, Seconds, Text, Time } from '../../platform/http/fields.js';
import { DESCRIBED, DescribedDto } from '../../platform/http/labels.js';
import { named, nullable, string, time, WARNINGS, WHO } from '../../platform/http/schemas.js';
import { GrantDto } from './grants.dto.js';

@Dto('CallerIdentity', ['provider', 'claims'])
class IdentityDto implements CallerIdentity {
  @Text({ description: 'One of the providers that the operator has named.', rule: NAME, example: 'cluster' })
  provider!: string;

  @Checked(
    { type: 'object', additionalProperties: { type: 'array', items: { type: 'string' } } },
    patternsFault,
    {
      description:
        'Each claim must match one of its patterns. A name that starts with `/` is a JSON pointer.',
      example: { sub: ['system:serviceaccount:shop:*'] },
    },
  )
  claims!: ClaimPatterns;
}

@Dto('CallerChange', [], { ratePerSecond: 500 })
export class ChangeCallerDto extends DescribedDto {
  @NestedList(GrantDto, { description: 'What is not granted here is denied.', maxItems: 1000 })
  grants?: Grant[];

  @Time({ description: 'When the API key stops working.', nullable: true, example: '2030-01-31T12:00:00Z' })
  expiresAt?: string | null;

  @Integer(1, 10_000_000, {
    description: 'The most requests a second on each node. A batch counts its items.',
    nullable: true,
    example: 500,
  })
  ratePerSecond?: number | null;

  @NestedList(IdentityDto, {
    description: 'Who may log in as this caller. A change ends its logins.',
    maxItems: 32,
  })
  identities?: CallerIdentity[];

  @Flag({
    description: 'False for a caller with no lasting key. After a change to true, rotate it to get one.',
  })
  apiKey?: boolean;
}

@Dto('CallerRegistration', ['name', 'grants'])
export class CreateCallerDto extends ChangeCallerDto {
  declare grants: Grant[];

  @Text({ description: 'Appears in usage figures and the audit log.', rule: NAME, example: 'storefront' })
  name!: string;
}

@Dto('CallerRotation', [], { graceSeconds: 3600 })
export class RotateCallerDto {
  @Seconds(0, { description: 'How long the old API key goes on working.', default: 0 })
  graceSeconds = 0;
}

const identity = {
  name: string('storefront'),
  grants: Type.Array(Type.Unsafe<Grant>(schemaOfDto(GrantDto))),
};

export const Identity = named('Identity', { ...identity, ...WHO });
export type Identity = Static<typeof Identity>;

export const CallerView = named('Caller', {
  ...identity,
  ...DESCRIBED,
  expiresAt: nullable(time()),
  expired: Type.Boolean(),
  identities: Type.Array(Type.Unsafe<CallerIdentity>(schemaOfDto(IdentityDto))),
  hasApiKey: Type.Boolean({ description: 'False if it can only log in.' }),
  ratePerSecond: nullable(Type.Integer({ examples: [500] })),
  previousKeyExpiresAt: nullable(time('When the API key before the current one stops working.')),
  createdAt: time(),
  lastUsedAt: nullable(time()),
  keyLastUsedAt: nullable(time('The last use of the current API key.')),
  previousKeyLastUsedAt: nullable(time('The last use of the API key before it.')),
  ...WARNINGS,
});
export type CallerView = Static<typeof CallerView>;

export const CallerWithKey = named('CallerWithKey', {
  ...CallerView.properties,
  apiKey: string('klk_…', 'Shown only this once. Empty for a caller with `apiKey: false`.'),
});
export type CallerWithKey = Static<typeof CallerWithKey>;
