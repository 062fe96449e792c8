import type { Field } from './fields.js';
import { fieldsOf } from './request-fields.js';

// The fields of the requests that do not depend on a kind.

export function nameField(example: string): Field<'name'> {
  return {
    name: 'name',
    label: 'Name',
    help: 'Letters, digits, - and _. It cannot be changed',
    required: true,
    example,
  };
}

export const POLICY_FIELDS = fieldsOf('PolicyChange');

export const GRACE_FIELD: Field<'graceSeconds'> = {
  type: 'duration',
  nullable: true,
  name: 'graceSeconds',
  label: 'Grace',
  help: "How long the old primary still verifies, such as 7d. Unless given, the policy's grace, or until it is disabled",
};

export const CALLER_FIELDS = fieldsOf('CallerChange', {
  grants: null,
  identities: null,
  apiKey: null,
  expiresAt: { label: 'Expires' },
  ratePerSecond: { label: 'Rate a second' },
});

export const CALLER_GRACE_FIELD: Field<'graceSeconds'> = {
  name: 'graceSeconds',
  label: 'Grace',
  help: 'How long the old API key still works, such as 1h. Unless given, it stops at once',
  type: 'duration',
};
