import { Type, type Static } from '@sinclair/typebox';
import { Integer, Text, Time } from '../../platform/http/fields.js';
import { PageQuery } from '../../platform/http/paging.js';
import { named, nullable, string, time } from '../../platform/http/schemas.js';
import { FAILURES_KEPT_DAYS } from './failure-tallies.js';

const Target = (): PropertyDecorator => Text({ description: 'Only this owner.', example: 'portals/shop' });

export class FailureQuery extends PageQuery {
  @Target()
  target?: string;

  @Text({ description: 'Only this caller.', example: 'storefront' })
  caller?: string;

  @Time({ description: 'Only hours with a failure at or after this time. Hours are kept for 7 days.' })
  from?: string;
}

export const FailureView = named('Failure', {
  target: nullable(string('portals/shop', 'Null for an owner that is not registered.')),
  caller: nullable(string('storefront', 'Null for an API key that is not known.')),
  operation: string('verify'),
  code: string('bad_signature', "A refused token's code, or that of a 4xx answer."),
  count: Type.Integer({ examples: [132] }),
  lastAt: time(),
});
export type FailureView = Static<typeof FailureView>;

export class TrafficQuery {
  @Target()
  target?: string;

  @Integer(1, FAILURES_KEPT_DAYS * 24, {
    description: 'How many hours, the present one included.',
    default: 24,
  })
  hours = 24;
}

export const Traffic = named('Traffic', {
  items: Type.Array(
    named('TrafficHour', {
      hour: time('The start of the hour.'),
      signed: Type.Integer({ examples: [120] }),
      verified: Type.Integer({ examples: [4800] }),
      failed: Type.Integer({ examples: [0] }),
    }),
    { description: 'Oldest first, the quiet hours too.' },
  ),
});
export type Traffic = Static<typeof Traffic>;

export const Activity = named('Activity', {
  primaryCreatedAt: nullable(time('When the primary key was made.')),
  hasPolicy: Type.Boolean({ description: 'Keyloft takes at least one step of a rotation itself.' }),
  lastUsedAt: nullable(time('The last token signed or verified.')),
  failures: Type.Integer({ examples: [0], description: 'In the last 24 hours.' }),
});
export type Activity = Static<typeof Activity>;
