import { Type, type Static } from '@sinclair/typebox';
import { Dto } from '../../../platform/http/dto.js';
import { etagOf } from '../../../platform/http/etags.js';
import { Seconds } from '../../../platform/http/fields.js';
import { named, nullable, oneOf, string, time, WARNINGS } from '../../../platform/http/schemas.js';
import type { OwnerRow, StoredPolicy } from '../../owners/owner.entity.js';

const step = (min: number, description: string): PropertyDecorator =>
  Seconds(min, { description, nullable: true, default: null });

@Dto('PolicyChange', [], {
  stageEverySeconds: 7776000,
  retireAfterIdleSeconds: 2592000,
  destroyAfterSeconds: 2592000,
})
export class Policy implements StoredPolicy {
  @step(1, 'Stage a key this long after the newest one was made.')
  stageEverySeconds: number | null = null;

  @step(0, 'Promote a staged key after this long. The other side must have its secret by then.')
  promoteAfterSeconds: number | null = null;

  @step(0, 'Disable the old primary this long after a promotion, in use or not.')
  graceSeconds: number | null = null;

  @step(1, 'Disable a retiring key that has not been used for this long.')
  retireAfterIdleSeconds: number | null = null;

  @step(0, 'Destroy a key that has been disabled for this long.')
  destroyAfterSeconds: number | null = null;
}

const seconds = nullable(Type.Integer({ examples: [2592000] }));

export const PolicyView = named('Policy', {
  stageEverySeconds: seconds,
  promoteAfterSeconds: seconds,
  graceSeconds: seconds,
  retireAfterIdleSeconds: seconds,
  destroyAfterSeconds: seconds,
});

export const BLOCKS = [
  'awaiting_promotion',
  'too_many_keys',
  'needs_import',
  'damaged_key',
  'holders_behind',
] as const;

export const StepView = named('Step', {
  step: oneOf(['stage', 'promote', 'disable', 'destroy']),
  version: nullable(Type.Integer({ examples: [2], description: 'Null for a key that does not exist yet.' })),
  at: nullable(time('Null while the step is blocked.')),
  blockedBy: nullable(oneOf(BLOCKS)),
  detail: string('The policy stages a new key.'),
});
export type StepView = Static<typeof StepView>;

export const SCHEDULE_FIELDS = {
  nextStep: nullable(StepView),
  steps: Type.Array(StepView, {
    description: 'Every step that is planned or blocked now, the soonest first.',
  }),
};

export const Schedule = named('Schedule', { ...PolicyView.properties, ...SCHEDULE_FIELDS, ...WARNINGS });
export type Schedule = Static<typeof Schedule>;

export const policyTag = ({ id, createdAt, policy }: OwnerRow): string =>
  etagOf(createdAt, id, { ...new Policy(), ...policy });
