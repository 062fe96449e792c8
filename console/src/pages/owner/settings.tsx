import type { ReactNode } from 'react';
import { useLocation } from 'wouter';
import { labelledValues } from '../../../../src/presentation/fields.js';
import { changeable } from '../../../../src/presentation/request-fields.js';
import { formatTime } from '../../../../src/presentation/time.js';
import { anyWarnings, AskButton, type Question } from '../../ui/dialogs.js';
import { Inputs, valuesIn } from '../../ui/inputs.js';
import { Card, Facts } from '../../ui/layout.js';
import { FORCE } from './key-questions.js';
import type { Owner } from './owner.js';

export function Settings({ view, client, detail, may }: Owner): ReactNode {
  const [, navigate] = useLocation();
  const fields = changeable(view.settings).map((field) =>
    field.nullable ? { ...field, help: `${field.help}. Empty means none` } : field,
  );
  const editing: Question = {
    title: `Settings of ${client.name}`,
    submitLabel: 'Save',
    body: <Inputs fields={fields} stored={detail} />,
    submit: (form) => anyWarnings(client.update(valuesIn(form, fields, detail))),
  };
  const deleting: Question = {
    title: `Delete ${client.name}`,
    submitLabel: `Delete ${view.noun}`,
    danger: true,
    body: (
      <>
        <p>
          Its keys will be destroyed, and none of its tokens will verify again.{' '}
          <strong>This cannot be undone.</strong>
        </p>
        <Inputs fields={[FORCE]} />
      </>
    ),
    submit: async (form) => {
      await client.delete(valuesIn(form, [FORCE]));
      navigate(`/?kind=${view.kind}`);
      return undefined;
    },
  };
  const actions = may('manage') && (
    <>
      <AskButton question={deleting} />
      <AskButton question={editing}>Edit settings</AskButton>
    </>
  );
  return (
    <Card title="Settings" actions={actions}>
      <Facts
        rows={[...labelledValues(view.settings, detail), ['Registered', formatTime(detail.createdAt)]]}
      />
    </Card>
  );
}
