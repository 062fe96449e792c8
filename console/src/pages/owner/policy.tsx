import type { ReactNode } from 'react';
import { labelledValues } from '../../../../src/presentation/fields.js';
import { POLICY_FIELDS } from '../../../../src/presentation/forms.js';
import { stepText } from '../../../../src/presentation/key-advice.js';
import { anyWarnings, AskButton, type Question } from '../../ui/dialogs.js';
import { Inputs, valuesIn } from '../../ui/inputs.js';
import { Card, Facts } from '../../ui/layout.js';
import { Notice } from '../../ui/states.js';
import type { Owner } from './owner.js';

export function Policy({ client, detail: { rotationPolicy, steps }, may }: Owner): ReactNode {
  const question: Question = {
    title: 'Rotation policy',
    submitLabel: 'Save',
    body: (
      <>
        <p>Keyloft takes each step that has a duration. An empty one stays with a person.</p>
        <Inputs fields={POLICY_FIELDS} stored={rotationPolicy} />
      </>
    ),
    submit: (form) => anyWarnings(client.setPolicy(valuesIn(form, POLICY_FIELDS))),
  };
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
