import type { ReactNode } from 'react';
import { Link, useSearchParams } from 'wouter';
import { KIND_VIEWS } from '../../../../src/presentation/kinds/index.js';
import { useSession } from '../../session/session.js';
import { Card, Page, Tabs } from '../../ui/layout.js';
import { Concerns } from './concerns.js';
import { OwnerList } from './owner-list.js';
import { Traffic } from './traffic.js';

export function Overview(): ReactNode {
  const { rights } = useSession();
  const [address] = useSearchParams();
  const views = Object.values(KIND_VIEWS).filter(({ kind }) => rights.onSome('read', kind));
  const view = views.find(({ kind }) => kind === address.get('kind')) ?? views[0];
  if (!view) {
    return (
      <Page title="Overview">
        <p className="card empty">Your API key may not read any owner, so there is nothing to list.</p>
      </Page>
    );
  }
  const [range, label] = [address.get('range'), address.get('label')];
  const actions = rights.onSome('manage', view.kind) && (
    <>
      {view.kind === 'applications' && (
        <Link className="button" href="/import">
          Import XML
        </Link>
      )}
      <Link className="button primary" href={`/register/${view.kind}`}>
        Register {view.noun}
      </Link>
    </>
  );
  return (
    <Page title="Overview">
      <Concerns />
      <Traffic />
      <Card title="Owners" actions={actions}>
        <Tabs
          label="Kinds"
          tabs={views.map(({ kind, title }) => ({
            title,
            href: `/?${new URLSearchParams({ kind, ...(range && { range }), ...(label && { label }) }).toString()}`,
            current: kind === view.kind,
          }))}
        />
        <OwnerList key={view.kind} view={view} />
      </Card>
    </Page>
  );
}
