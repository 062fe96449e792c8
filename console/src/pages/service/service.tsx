import type { ReactNode } from 'react';
import { useSession } from '../../session/session.js';
import { Page } from '../../ui/layout.js';
import { Backup } from './backup.js';
import { Nodes } from './nodes.js';
import { RootKey } from './root-key.js';

export function Service(): ReactNode {
  const { admin } = useSession().rights;
  return (
    <Page
      title="Service"
      lead={`The nodes that share the database${admin ? ', and what you need to restore it' : ''}.`}
    >
      <Nodes />
      {admin && (
        <div className="columns">
          <RootKey />
          <Backup />
        </div>
      )}
    </Page>
  );
}
