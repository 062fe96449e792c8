import type { ReactNode } from 'react';
import type { Schemas } from '../../../../src/client/index.js';
import { Card } from '../../ui/layout.js';
import { PagedTable } from '../../ui/paged-table.js';
import type { Owner } from './owner.js';

type Signer = Schemas['Signer'];

const POWERS: Record<Signer['actions'][number], string> = {
  sign: 'sign',
  'sign-edit': 'sign edit tokens',
  manage: 'put in a secret of its own',
  hold: 'sync the keys',
  reveal: 'see the secret',
};

export function Signers({ client }: Owner): ReactNode {
  return (
    <Card title="Who can sign or see the secret">
      <PagedTable<Signer>
        label="callers"
        scope={`${client.kind}/${client.name}`}
        list={(query) => client.listSigners(query)}
        columns={{
          Caller: ({ name }) => name,
          Can: ({ actions, limited }) =>
            actions.map((action) => POWERS[action]).join(', ') + (limited ? ', within limits' : ''),
        }}
        empty="No caller can."
      />
    </Card>
  );
}
