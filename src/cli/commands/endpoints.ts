import type { Command } from 'commander';
import type { Schemas } from '../../client/index.js';
import { endpointChange, timestampText } from '../../presentation/endpoints.js';
import { labelledValues } from '../../presentation/fields.js';
import { ENDPOINT_FIELDS } from '../../presentation/kinds/applications.js';
import { nameArgument } from '../arguments.js';
import { apiCommand, noun, type Outcome } from '../command.js';
import { fieldOptions, valuesOf } from '../flags.js';
import { listed, listOptions, type ListOptions } from '../lists.js';
import { confirm, type Consent } from '../prompts.js';
import { details } from '../tables.js';

const shown = (data: Schemas['Endpoint']): Outcome => ({
  data,
  lines: details([
    ['Name', data.name],
    ...labelledValues(ENDPOINT_FIELDS, data),
    ['Timestamp', timestampText(data)],
  ]),
});

export function addEndpoints(program: Command): void {
  const parent = noun(
    program,
    'endpoint',
    "an application's endpoints, and what each hashes",
    'list forms',
  ).alias('endpoints');
  const one = { example: 'forms order', arguments: [nameArgument('application'), nameArgument('endpoint')] };

  apiCommand(
    parent,
    {
      name: 'list',
      summary: 'list the endpoints',
      example: 'forms',
      arguments: [nameArgument('application')],
      options: listOptions(),
    },
    (keyloft, [name]: [string], options: ListOptions) =>
      listed(options, (query) => keyloft.application(name).listEndpoints(query), {
        name: (endpoint) => endpoint.name,
        timestamp: timestampText,
        hashed: ({ includeInHash }) => includeInHash,
      }),
  );

  apiCommand(
    parent,
    { ...one, name: 'show', summary: 'show an endpoint' },
    async (keyloft, [name, endpoint]: [string, string]) =>
      shown(await keyloft.application(name).getEndpoint(endpoint)),
  );

  apiCommand(
    parent,
    {
      ...one,
      name: 'set',
      summary: 'add an endpoint, or replace it as a whole',
      example: 'forms order --include-in-hash id,time --timestamp time --max-age 1h',
      options: fieldOptions(
        ENDPOINT_FIELDS.map((field) => ({ ...field, required: field.name === 'includeInHash' })),
      ),
    },
    async (keyloft, [name, endpoint]: [string, string], options: object) =>
      shown(
        await keyloft
          .application(name)
          .putEndpoint(endpoint, endpointChange(valuesOf(ENDPOINT_FIELDS, options))),
      ),
  );

  apiCommand(
    parent,
    { ...one, name: 'delete', summary: 'delete an endpoint', asks: true },
    async (keyloft, [name, endpoint]: [string, string], options: Consent) => {
      await confirm(options, `Every hash for the endpoint ${endpoint} will be refused.`);
      await keyloft.application(name).deleteEndpoint(endpoint);
      return { data: { deleted: endpoint }, lines: [`Deleted the endpoint ${endpoint}.`] };
    },
  );
}
