import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { useSession } from '../../session/session.js';
import { Card } from '../../ui/layout.js';
import { Loaded } from '../../ui/states.js';
import { Table } from '../../ui/table.js';
import { FAILURE_COLUMNS } from '../failures/failure-columns.js';
import type { Owner } from './owner.js';

export function OwnerFailures({ client: { kind, name }, may }: Owner): ReactNode {
  const { keyloft } = useSession();
  const target = `${kind}/${name}`;
  const query = useQuery({
    queryKey: ['owner failures', target],
    queryFn: () => keyloft.failures({ target, limit: 5 }),
    refetchInterval: 5000,
  });
  const actions = query.data?.next && (
    <Link className="button" href={`/failures?target=${encodeURIComponent(target)}`}>
      List all
    </Link>
  );
  return (
    <Card title="Failures" actions={actions}>
      <Loaded query={query}>
        {({ items }) =>
          items.length === 0 ? (
            <p className="faint">None in the last 7 days.</p>
          ) : (
            <>
              <Table label="Failures by caller and code" items={items} columns={FAILURE_COLUMNS} />
              <p className="faint">
                Over the last 7 days, whether or not a token matched a key.{' '}
                {may('explain') && (
                  <>
                    For the cause,{' '}
                    <Link href={`/calculator?${new URLSearchParams({ kind, name }).toString()}`}>
                      check one of them
                    </Link>
                    .
                  </>
                )}
              </p>
            </>
          )
        }
      </Loaded>
    </Card>
  );
}
