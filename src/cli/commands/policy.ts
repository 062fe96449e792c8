import type { Command } from 'commander';
import type { Schemas } from '../../client/index.js';
import { labelledValues } from '../../presentation/fields.js';
import { POLICY_FIELDS } from '../../presentation/forms.js';
import { stepText } from '../../presentation/key-advice.js';
import { ownerArgument, ownerOf, type OwnerName } from '../arguments.js';
import { apiCommand, noun, type Outcome } from '../command.js';
import { changesOf, fieldOptions } from '../flags.js';
import { details } from '../tables.js';
import { unlessChanged } from '../unless-changed.js';

const shown = (data: Schemas['Schedule']): Outcome => ({
  data,
  lines: [
    ...details(labelledValues(POLICY_FIELDS, data)),
    '',
    ...(data.steps.length > 0 ? data.steps.map(stepText) : ['No step is scheduled.']),
  ],
});

export function addPolicy(program: Command): void {
  const parent = noun(program, 'policy', 'hand steps of a rotation to Keyloft', 'show components/widget');
  const owned = { example: 'components/widget', arguments: [ownerArgument()] };

  apiCommand(
    parent,
    { ...owned, name: 'show', summary: 'show the policy and its next steps' },
    async (keyloft, [owner]: [OwnerName]) => shown(await ownerOf(keyloft, owner).getPolicy()),
  );

  apiCommand(
    parent,
    {
      ...owned,
      name: 'set',
      summary: 'change the given steps; none leaves a step to a person',
      example: 'components/widget --stage-every 90d --retire-after-idle 30d',
      options: fieldOptions(POLICY_FIELDS),
    },
    async (keyloft, [name]: [OwnerName], options: object) => {
      const changes = changesOf(POLICY_FIELDS, options);
      const owner = ownerOf(keyloft, name);
      // The schedule has the tag, and is read first. The owner has the policy alone, as a change takes it.
      const data = await unlessChanged(
        () => owner.getPolicy(),
        async (_schedule, conditions) =>
          owner.setPolicy({ ...(await owner.get()).rotationPolicy, ...changes }, conditions),
      );
      return shown(data);
    },
  );
}
