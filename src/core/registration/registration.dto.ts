import { Type, type Static } from '@sinclair/typebox';
import { Flag } from '../../platform/http/fields.js';
import { LabelQuery } from '../../platform/http/labels.js';
import { named, oneOf, string } from '../../platform/http/schemas.js';

export class OwnerQuery extends LabelQuery {
  @Flag({ description: "Add each owner's `activity`.", default: false })
  activity = false;
}

/** The actions with which a caller can make a token, or get at the secret */
export const POWERS = ['sign', 'sign-edit', 'manage', 'hold', 'reveal'] as const;

export const Signer = named('Signer', {
  name: string('storefront'),
  actions: Type.Array(oneOf(POWERS)),
  limited: Type.Boolean({ description: 'True if it can only sign, and only within a `where`.' }),
});
export type Signer = Static<typeof Signer>;
