import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { ApplicationClient, Schemas } from '../../../../src/client/index.js';
import { endpointChange, timestampText } from '../../../../src/presentation/endpoints.js';
import { formatValue, type Field, type Values } from '../../../../src/presentation/fields.js';
import { ENDPOINT_FIELDS } from '../../../../src/presentation/kinds/applications.js';
import { useSession } from '../../session/session.js';
import { anyWarnings, AskButton, type Question } from '../../ui/dialogs.js';
import { Inputs, textIn, valuesIn } from '../../ui/inputs.js';
import { Card } from '../../ui/layout.js';
import { PagedTable } from '../../ui/paged-table.js';
import type { Owner } from './owner.js';

type Endpoint = Schemas['Endpoint'];

const NAME: Field = {
  name: 'name',
  label: 'Name',
  help: 'An endpoint of this name is replaced',
  required: true,
  example: 'order',
};

const adding = (application: ApplicationClient): Question => ({
  title: 'Add an endpoint',
  submitLabel: 'Add endpoint',
  body: <Inputs fields={[NAME, ...ENDPOINT_FIELDS]} />,
  submit: (form) =>
    anyWarnings(
      application.putEndpoint(textIn(form, NAME.name), endpointChange(valuesIn(form, ENDPOINT_FIELDS))),
    ),
});

function editing(application: ApplicationClient, { name, timestamp, ...rule }: Endpoint): Question {
  const stored: Values = { ...rule, ...timestamp };
  const fields = ENDPOINT_FIELDS.map((field) => ({
    ...field,
    nullable: ['parameter', 'maxAgeSeconds'].includes(field.name),
  }));
  return {
    title: `Edit ${name}`,
    submitLabel: 'Save',
    body: <Inputs fields={fields} stored={stored} />,
    // What was not touched goes back as stored, even if its input could not hold it exactly.
    submit: (form) =>
      anyWarnings(
        application.putEndpoint(name, endpointChange({ ...stored, ...valuesIn(form, fields, stored) })),
      ),
  };
}

const deleting = (application: ApplicationClient, { name }: Endpoint): Question => ({
  title: `Delete ${name}`,
  submitLabel: 'Delete endpoint',
  danger: true,
  body: <p>Every hash for this endpoint will be refused.</p>,
  submit: () => anyWarnings(application.deleteEndpoint(name)),
});

export function Endpoints({ client: { name }, may }: Owner): ReactNode {
  const application = useSession().keyloft.application(name);
  const actions = may('manage') && (
    <>
      <Link className="button" href={`/import?name=${encodeURIComponent(name)}`}>
        Import XML
      </Link>
      <AskButton look="primary" question={adding(application)} />
    </>
  );
  const actionsOn = (endpoint: Endpoint): ReactNode =>
    Object.entries({ Edit: editing, Delete: deleting }).map(([verb, question]) => (
      <AskButton key={verb} question={question(application, endpoint)}>
        {verb}
        <span className="unseen"> {endpoint.name}</span>
      </AskButton>
    ));
  return (
    <Card title="Endpoints" actions={actions}>
      <PagedTable<Endpoint>
        label="endpoints"
        scope={name}
        list={(query) => application.listEndpoints(query)}
        columns={{
          Name: (endpoint) => endpoint.name,
          'Hashed parameters': ({ includeInHash }) => formatValue(includeInHash) || '–',
          Defaults: ({ defaults }) => formatValue(defaults) || '–',
          Timestamp: timestampText,
          ...(may('manage') && { Actions: actionsOn }),
        }}
        empty="No endpoints yet. Nothing can be signed until there is one."
      />
    </Card>
  );
}
