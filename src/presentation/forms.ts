import type { Schemas } from '../client/index.js';
import type { Field, FieldsOf } from './fields.js';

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

const STEP = { type: 'duration', nullable: true } as const;

export const POLICY_FIELDS: FieldsOf<Schemas['Policy']> = [
  {
    ...STEP,
    name: 'stageEverySeconds',
    label: 'Stage every',
    help: 'Stage a key this long after the newest was made',
  },
  {
    ...STEP,
    name: 'promoteAfterSeconds',
    label: 'Promote after',
    help: 'Promote a staged key after this long; the other side must have it by then',
  },
  {
    ...STEP,
    name: 'graceSeconds',
    label: 'Grace',
    help: 'Disable the old primary this long after a promotion, in use or not',
  },
  {
    ...STEP,
    name: 'retireAfterIdleSeconds',
    label: 'Retire after idle',
    help: 'Disable a retiring key that has not been used for this long',
  },
  {
    ...STEP,
    name: 'destroyAfterSeconds',
    label: 'Destroy after',
    help: 'Destroy a key that has been disabled for this long',
  },
];

export const GRACE_FIELD: Field<'graceSeconds'> = {
  ...STEP,
  name: 'graceSeconds',
  label: 'Grace',
  help: "How long the old primary still verifies, such as 7d. Unless given, the policy's grace, or until it is disabled",
};

export const CALLER_FIELDS: FieldsOf<Schemas['CallerChange']> = [
  {
    name: 'expiresAt',
    label: 'Expires',
    help: 'When the API key stops working: a date, or a duration such as 90d',
    type: 'deadline',
    nullable: true,
  },
  {
    name: 'ratePerSecond',
    label: 'Rate a second',
    help: 'The most requests a second on each node',
    type: 'integer',
    nullable: true,
  },
];

export const CALLER_GRACE_FIELD: Field<'graceSeconds'> = {
  name: 'graceSeconds',
  label: 'Grace',
  help: 'How long the old API key still works, such as 1h. Unless given, it stops at once',
  type: 'duration',
};

export const INSTANCE_FIELDS: FieldsOf<Schemas['Provision']> = [
  {
    name: 'entitlements',
    label: 'Entitlements',
    help: 'The features that the site has bought, comma-separated',
    type: 'list',
  },
  { name: 'instanceId', label: 'Instance ID', help: 'An existing ID to keep; generated unless given' },
];

export const ENDPOINT_FIELDS: FieldsOf<Schemas['EndpointChange'] & Schemas['TimestampRule']> = [
  {
    name: 'includeInHash',
    label: 'Hashed parameters',
    help: 'In order, comma-separated; may be empty',
    type: 'list',
  },
  {
    name: 'defaults',
    label: 'Defaults',
    help: 'Values for parameters that a request leaves out, each as name=value',
    type: 'pairs',
  },
  { name: 'separator', label: 'Separator', help: 'Joins the values of a repeated parameter' },
  {
    name: 'transformed',
    label: 'Transformed',
    help: 'OpenEndpoints hashes the values after a transformation',
    type: 'switch',
  },
  {
    name: 'parameter',
    label: 'Timestamp parameter',
    help: 'A hashed parameter that sign fills with the time, so that hashes expire',
  },
  {
    name: 'maxAgeSeconds',
    label: 'Max age',
    help: 'The greatest age of that timestamp, such as 1h',
    type: 'duration',
  },
];
