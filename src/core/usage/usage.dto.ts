import { Type, type Static } from '@sinclair/typebox';
import { Time } from '../../platform/http/fields.js';
import { PageQuery } from '../../platform/http/paging.js';
import { named, nullable, string, time } from '../../platform/http/schemas.js';

export class UsageQuery extends PageQuery {
  @Time({ description: 'Only hours that end after this time. Hours are kept for 90 days.' })
  from?: string;

  @Time({ description: 'Only hours that start before this time.' })
  to?: string;
}

const FIGURES = {
  signed: Type.Integer({ examples: [120] }),
  verified: Type.Integer({ examples: [4800] }),
  refused: Type.Integer({ examples: [0], description: 'Tokens that matched this key but did not pass.' }),
  lastUsedAt: nullable(time('The last token signed or verified.')),
  lastRefusedAt: nullable(time()),
};

export const CallerUsage = named('CallerUsage', { name: string('storefront'), ...FIGURES });
export type CallerUsage = Static<typeof CallerUsage>;

export const KeyUsage = named('KeyUsage', {
  ...FIGURES,
  callers: Type.Array(CallerUsage, { description: 'Most recent first.' }),
});
export type KeyUsage = Static<typeof KeyUsage>;

export const HourlyUsage = named('HourlyUsage', {
  hour: time('The start of the hour.'),
  version: Type.Integer(),
  caller: string('storefront'),
  ...FIGURES,
});
export type HourlyUsage = Static<typeof HourlyUsage>;
