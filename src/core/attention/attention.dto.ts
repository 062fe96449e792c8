import { Type, type Static } from '@sinclair/typebox';
import { Integer } from '../../platform/http/fields.js';
import { LabelsSchema } from '../../platform/http/labels.js';
import { named, nullable, oneOf, string, time } from '../../platform/http/schemas.js';

export class AttentionQuery {
  @Integer(1, 1000, {
    description: 'The most keys in each group, and the most concerns of each code.',
    default: 20,
  })
  limit = 20;

  @Integer(0, 36_500, { description: 'The age from which a primary counts as old.', default: 365 })
  oldAfterDays = 365;
}

/** Within one severity, concerns come in this order. */
export const CONCERN_CODES = [
  'changes_blocked',
  'history_lost',
  'damaged_key',
  'leaked_key',
  'secret_not_shared',
  'holder_behind',
  'caller_expired',
  'failing',
  'provider_failing',
  'clock_skew',
  'certificate_expiring',
  'node_stale',
  'node_lagging',
  'refused_on_disabled',
  'old_api_key_in_use',
  'caller_expiring',
  'notice_failing',
  'holder_silent',
  'policy_blocked',
  'retiring_in_use',
  'awaiting_promotion',
  'old_primary',
] as const;
export type ConcernCode = (typeof CONCERN_CODES)[number];

export const Concern = named('Concern', {
  code: oneOf(CONCERN_CODES, { title: 'ConcernCode' }),
  severity: oneOf(['urgent', 'soon'], { description: '`urgent` if requests fail now, or may.' }),
  target: nullable(
    string(
      'portals/shop',
      'An owner, `callers/<name>`, `providers/<name>` or `nodes/<id>`. Null for the service as a whole.',
    ),
  ),
  labels: Type.Optional(LabelsSchema),
  keyVersion: Type.Optional(Type.Integer({ description: 'The key that it is about.' })),
  caller: Type.Optional(string('storefront', 'The caller whose calls fail.')),
  since: time(),
  detail: string('Key 2 is damaged.', 'What is wrong.'),
  remedy: string('Run "keyloft key disable portals/shop 2".', 'What to do.'),
});
export type Concern = Static<typeof Concern>;

const FlaggedKey = named('FlaggedKey', {
  kind: string('portals'),
  name: string('shop'),
  version: Type.Integer(),
  since: time('When the key was made; for a retiring or disabled key, when it became so.'),
  callers: Type.Array(string('storefront'), {
    description: 'Who used it, or was refused on it, in the last 24 hours.',
  }),
});

export const FlaggedKeys = named('FlaggedKeys', {
  total: Type.Integer(),
  items: Type.Array(FlaggedKey, { description: 'Oldest first.' }),
});
export type FlaggedKeys = Static<typeof FlaggedKeys>;

export const Attention = named('Attention', {
  concerns: Type.Array(Concern, { description: 'The urgent ones first.' }),
  concernCounts: Type.Unsafe<Partial<Record<ConcernCode, number>>>({
    type: 'object',
    additionalProperties: { type: 'integer' },
    description: 'How many concerns there are of each code, listed or not.',
    examples: [{ damaged_key: 1 }],
  }),
  awaitingPromotion: FlaggedKeys,
  oldPrimaries: FlaggedKeys,
  retiringInUse: FlaggedKeys,
  refusedOnDisabled: FlaggedKeys,
});
export type Attention = Static<typeof Attention>;
