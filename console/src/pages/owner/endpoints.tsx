import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { ApplicationClient, Schemas } from '../../../../src/client/index.js';
import { endpointChange, timestampText } from '../../../../src/presentation/endpoints.js';
import { formatValue, labelledValues, type Field, type Values } from '../../../../src/presentation/fields.js';
import { ENDPOINT_FIELDS } from '../../../../src/presentation/kinds/applications.js';
import { useSession } from '../../session/session.js';
import { anyWarnings, AskButton, type Opening, type Question } from '../../ui/dialogs.js';
import { editor } from '../../ui/editor.js';
import { Inputs, textIn, valuesIn } from '../../ui/inputs.js';
import { Card } from '../../ui/layout.js';
import { PagedTable } from '../../ui/paged-table.js';
import type { Owner } from './owner.js';

type Endpoint = Schemas['Endpoint'];

const NAME: Field = {
  name: 'name',
  label: 'Name',
  help: 'Its name in OpenEndpoints',
  required: true,
  example: 'order',
};

const adding = (application: ApplicationClient): Question => ({
  title: 'Add an endpoint',
  submitLabel: 'Add endpoint',
  body: <Inputs fields={[NAME, ...ENDPOINT_FIELDS]} />,
  submit: (form) =>
    anyWarnings(
      application.putEndpoint(textIn(form, NAME.name), endpointChange(valuesIn(form, ENDPOINT_FIELDS)), {
        ifNoneMatch: '*',
      }),
    ),
});

/** The endpoint as its inputs have it, with the timestamp rule lying flat. */
function flat({ timestamp, ...rule }: Endpoint): Values {
  const values: Values = { ...rule, ...timestamp };
  return Object.fromEntries(ENDPOINT_FIELDS.map(({ name }) => [name, values[name]]));
}

function editing(application: ApplicationClient, { name }: Endpoint): Opening {
  const fields = ENDPOINT_FIELDS.map((field) => ({
    ...field,
    nullable: ['parameter', 'maxAgeSeconds'].includes(field.name),
  }));
  return editor({
    title: `Edit ${name}`,
    load: () => application.getEndpoint(name),
    inputs: (opened) => <Inputs fields={fields} stored={flat(opened)} />,
    facts: (endpoint) => labelledValues(fields, flat(endpoint)),
    // What was not touched goes back as stored, even if its input could not hold it exactly.
    save: ({ form, opened, latest, conditions }) =>
      application.putEndpoint(
        name,
        endpointChange({ ...flat(latest), ...valuesIn(form, fields, flat(opened)) }),
        conditions,
      ),
  });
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
