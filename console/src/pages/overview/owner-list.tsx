import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { Schemas } from '../../../../src/client/index.js';
import { formatField, type Values } from '../../../../src/presentation/fields.js';
import type { KindView } from '../../../../src/presentation/kinds/kind-view.js';
import { formatTime } from '../../../../src/presentation/time.js';
import { useSession } from '../../session/session.js';
import { About, type Described } from '../../ui/described.js';
import { ownerPath, Time } from '../../ui/layout.js';
import { PagedTable } from '../../ui/paged-table.js';

type Row = Values & Described & { name: string; activity?: Schemas['Activity'] };

function primaryAge({ activity }: Row): ReactNode {
  const made = activity?.primaryCreatedAt;
  if (!made) return <span className="faint">no key</span>;
  const days = Math.floor((Date.now() - Date.parse(made)) / 86_400_000);
  return (
    <time dateTime={made} title={formatTime(made)}>
      {days < 1 ? 'under a day' : days === 1 ? '1 day' : `${days.toLocaleString('en')} days`}
    </time>
  );
}

function failures({ activity }: Row): ReactNode {
  const count = activity?.failures ?? 0;
  return count > 0 ? <span className="badge bad">{count.toLocaleString('en')}</span> : '0';
}

export function OwnerList({ view: { kind, settings, format } }: { view: KindView }): ReactNode {
  const { keyloft } = useSession();
  const shown = settings
    .slice(0, 1)
    .map((field) => [field.label, (owner: Row) => formatField(field, owner[field.name])] as const);
  return (
    <PagedTable<Row>
      label={kind}
      list={(query) => keyloft.owners(kind).list({ ...query, activity: true })}
      byLabel
      refreshMs={15_000}
      columns={{
        Name: (owner) => (
          <>
            <Link href={ownerPath({ kind, name: owner.name })}>{owner.name}</Link>
            <About of={owner} kind={kind} />
          </>
        ),
        ...Object.fromEntries(shown),
        "Primary's age": primaryAge,
        Policy: ({ activity }) => (activity?.hasPolicy ? 'yes' : 'none'),
        'Last use': ({ activity }) => <Time at={activity?.lastUsedAt ?? null} />,
        'Failed in 24 h': failures,
      }}
      empty={`No ${kind} yet. Each holds the secret for ${format}.`}
    />
  );
}
