import type { ReactNode } from 'react';
import type { Keyloft, Schemas } from '../../../../src/client/index.js';
import { CALLER_FIELDS, CALLER_GRACE_FIELD, nameField } from '../../../../src/presentation/forms.js';
import { useSession } from '../../session/session.js';
import { ShownOnce } from '../../ui/copyable.js';
import { anyWarnings, AskButton, type Question } from '../../ui/dialogs.js';
import { Inputs, textIn, valuesIn } from '../../ui/inputs.js';
import { Page } from '../../ui/layout.js';
import { PagedTable } from '../../ui/paged-table.js';
import { Warnings } from '../../ui/states.js';
import { expiry, lastUsed } from './api-key-cells.js';
import { changedGrantsIn, GrantInputs, grantsIn } from './grant-inputs.js';

const keyShown = (caller: Schemas['CallerWithKey']): ReactNode => (
  <>
    <ShownOnce label="API key" value={caller.apiKey} />
    <Warnings of={caller} />
  </>
);

const creating = ({ callers }: Keyloft): Question => ({
  title: 'Add a caller',
  submitLabel: 'Add caller',
  body: (
    <>
      <Inputs fields={[nameField('storefront')]} />
      <GrantInputs />
      <Inputs fields={CALLER_FIELDS} />
    </>
  ),
  submit: async (form) =>
    keyShown(
      await callers.create({
        name: textIn(form, 'name'),
        grants: grantsIn(form),
        ...valuesIn(form, CALLER_FIELDS),
      }),
    ),
});

function questionsOn({ callers }: Keyloft, caller: Schemas['Caller']): Record<string, Question> {
  const { name } = caller;
  return {
    Edit: {
      title: `Edit ${name}`,
      submitLabel: 'Save',
      body: (
        <>
          <GrantInputs grants={caller.grants} />
          <Inputs fields={CALLER_FIELDS} stored={caller} />
        </>
      ),
      // Untouched grants stay out, or a page that is out of date would bring revoked ones back.
      submit: (form) =>
        anyWarnings(
          callers.update(name, {
            grants: changedGrantsIn(form, caller.grants),
            ...valuesIn(form, CALLER_FIELDS, caller),
          }),
        ),
    },
    'New key': {
      title: `Give ${name} a new API key`,
      submitLabel: 'Replace API key',
      danger: true,
      body: <Inputs fields={[CALLER_GRACE_FIELD]} />,
      submit: async (form) => keyShown(await callers.rotate(name, valuesIn(form, [CALLER_GRACE_FIELD]))),
    },
    Delete: {
      title: `Delete ${name}`,
      submitLabel: 'Delete caller',
      danger: true,
      body: <p>Its API key stops working at once, and for good. Tokens that it signed stay valid.</p>,
      submit: () => anyWarnings(callers.delete(name)),
    },
  };
}

export function Callers(): ReactNode {
  const { keyloft, caller: self } = useSession();
  // Replacing one's own key would end the session before the new key could be read.
  const actionsOn = (caller: Schemas['Caller']): ReactNode =>
    caller.name === 'admin' || caller.name === self ? (
      <span className="faint">{caller.name === 'admin' ? 'built in' : 'you'}</span>
    ) : (
      Object.entries(questionsOn(keyloft, caller)).map(([label, question]) => (
        <AskButton key={label} question={question}>
          {label}
          <span className="unseen"> {caller.name}</span>
        </AskButton>
      ))
    );
  return (
    <Page
      title="Callers"
      lead="Each has one API key. What is not granted is denied."
      actions={<AskButton look="primary" question={creating(keyloft)} />}
    >
      <div className="card">
        <PagedTable<Schemas['Caller']>
          label="callers"
          list={(query) => keyloft.callers.list(query)}
          refreshMs={15_000}
          columns={{
            Name: ({ name }) => name,
            Grants: ({ grants }) =>
              grants.map(({ actions, on }, index) => (
                <div key={index}>
                  {actions.join(', ')} on <code>{on}</code>
                </div>
              )),
            'Last used': lastUsed,
            Expires: expiry,
            Rate: ({ ratePerSecond }) => (ratePerSecond === null ? 'no limit' : `${ratePerSecond} a second`),
            Actions: actionsOn,
          }}
          empty="No callers yet."
        />
      </div>
    </Page>
  );
}
