import type { ReactNode } from 'react';
import { labelledValues } from '../../../../src/presentation/fields.js';
import { POLICY_FIELDS } from '../../../../src/presentation/forms.js';
import { stepText } from '../../../../src/presentation/key-advice.js';
import { AskButton } from '../../ui/dialogs.js';
import { editor } from '../../ui/editor.js';
import { Inputs, valuesIn } from '../../ui/inputs.js';
import { Card, Facts } from '../../ui/layout.js';
import { Notice } from '../../ui/states.js';
import type { Owner } from './owner.js';

export function Policy({ client, detail: { rotationPolicy, steps }, may }: Owner): ReactNode {
  const question = editor({
    title: 'Rotation policy',
    load: () => client.getPolicy(),
    inputs: (opened) => (
      <>
        <p>Keyloft takes each step that has a duration. An empty one stays with a person.</p>
        <Inputs fields={POLICY_FIELDS} stored={opened} />
      </>
    ),
    facts: (policy) => labelledValues(POLICY_FIELDS, policy),
    // The call replaces the whole policy.
    save: ({ form, opened, latest, conditions }) => {
      const kept = Object.fromEntries(POLICY_FIELDS.map(({ name }) => [name, latest[name]]));
      return client.setPolicy({ ...kept, ...valuesIn(form, POLICY_FIELDS, opened) }, conditions);
    },
  });
  const automatic = POLICY_FIELDS.filter(({ name }) => rotationPolicy[name] !== null);
  return (
    <Card title="Policy" actions={may('manage') && <AskButton question={question}>Edit policy</AskButton>}>
      {automatic.length > 0 ? (
        <Facts rows={labelledValues(automatic, rotationPolicy)} />
      ) : (
        <p className="faint">No policy: a person starts each rotation.</p>
      )}
      {steps.map((step, index) => (
        <Notice key={index} tone={step.blockedBy ? 'warn' : 'plain'}>
          {stepText(step)}
        </Notice>
      ))}
    </Card>
  );
}
