import type { ReactNode } from 'react';
import { Link, useSearchParams } from 'wouter';
import { formatField, type Values } from '../../../../src/presentation/fields.js';
import { KIND_VIEWS } from '../../../../src/presentation/kinds/index.js';
import type { KindView } from '../../../../src/presentation/kinds/kind-view.js';
import { useSession } from '../../session/session.js';
import { Card, ownerPath, Page, Tabs, Time } from '../../ui/layout.js';
import { PagedTable } from '../../ui/paged-table.js';
import { Attention } from './attention.js';

function OwnerList({ view: { kind, settings, format } }: { view: KindView }): ReactNode {
  const { keyloft } = useSession();
  const shown = settings
    .slice(0, 2)
    .map((field) => [field.label, (owner: Values) => formatField(field, owner[field.name])] as const);
  return (
    <PagedTable<Values & { name: string; createdAt: string }>
      label={kind}
      list={(query) => keyloft.owners(kind).list(query)}
      columns={{
        Name: ({ name }) => <Link href={ownerPath({ kind, name })}>{name}</Link>,
        ...Object.fromEntries(shown),
        Registered: ({ createdAt }) => <Time at={createdAt} />,
      }}
      empty={`No ${kind} yet. Each holds the secret for ${format}.`}
    />
  );
}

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
      <Attention />
      <Card title="Owners" actions={actions}>
        <Tabs
          label="Kinds"
          tabs={views.map(({ kind, title }) => ({
            title,
            href: `/?kind=${kind}`,
            current: kind === view.kind,
          }))}
        />
        <OwnerList key={view.kind} view={view} />
      </Card>
    </Page>
  );
}
