import type { ReactNode } from 'react';
import { Link, useSearchParams } from 'wouter';
import type { Schemas } from '../../../../src/client/index.js';
import { useSession } from '../../session/session.js';
import { Page } from '../../ui/layout.js';
import { PagedTable } from '../../ui/paged-table.js';
import { TargetLink } from '../../ui/target-link.js';
import { FAILURE_COLUMNS } from './failure-columns.js';

export function Failures(): ReactNode {
  const { keyloft } = useSession();
  const [address] = useSearchParams();
  const target = address.get('target') ?? undefined;
  return (
    <Page
      title={target ? `Failures of ${target}` : 'Failures'}
      lead="Refused tokens and requests of the last 7 days, the latest first."
      actions={
        target && (
          <Link className="button" href="/failures">
            All owners
          </Link>
        )
      }
    >
      <div className="card">
        <PagedTable<Schemas['Failure']>
          label="failures"
          searchLabel="Search owners, callers and codes"
          scope={target}
          list={(query) => keyloft.failures({ ...query, target })}
          refreshMs={15_000}
          columns={{
            Owner: (failure) =>
              failure.target ? (
                <TargetLink target={failure.target} />
              ) : (
                <span className="faint">{failure.operation === 'login' ? 'none' : 'unknown owner'}</span>
              ),
            ...FAILURE_COLUMNS,
          }}
          empty="Nothing has failed."
        />
      </div>
    </Page>
  );
}
