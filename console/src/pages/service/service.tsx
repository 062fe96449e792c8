import type { ReactNode } from 'react';
import { Page } from '../../ui/layout.js';
import { Backup } from './backup.js';
import { Nodes } from './nodes.js';
import { RootKey } from './root-key.js';

export function Service(): ReactNode {
  return (
    <Page title="Service" lead="The nodes that share the database, and what you need to restore it.">
      <Nodes />
      <div className="columns">
        <RootKey />
        <Backup />
      </div>
    </Page>
  );
}
