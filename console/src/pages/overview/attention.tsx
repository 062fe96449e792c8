import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { useState, type ReactNode } from 'react';
import { Link } from 'wouter';
import { allItems, type Schemas } from '../../../../src/client/index.js';
import { concernGroups, type ConcernGroup } from '../../../../src/presentation/concerns.js';
import { findKind } from '../../../../src/presentation/kinds/index.js';
import { useSession } from '../../session/session.js';
import { Card, Time } from '../../ui/layout.js';
import { Loaded, Notice } from '../../ui/states.js';
import { Table } from '../../ui/table.js';

function Group({
  title,
  urgent,
  total,
  children,
}: Omit<ConcernGroup, 'concerns'> & { children: ReactNode }): ReactNode {
  return (
    total > 0 && (
      <div className="concern">
        <h3>
          <span className={`badge ${urgent ? 'bad' : 'warn'}`}>{total.toLocaleString('en')}</span> {title}
        </h3>
        {children}
      </div>
    )
  );
}

function Concerns({ concerns, ...group }: ConcernGroup): ReactNode {
  return (
    <Group {...group}>
      {concerns.map(({ target, detail, remedy }, index) => (
        <div key={index}>
          <p>
            {target && findKind(target.split('/')[0] ?? '') && (
              <>
                <Link href={`/${target}`}>{target}</Link>:{' '}
              </>
            )}
            {detail}
          </p>
          <p className="faint">{remedy}</p>
        </div>
      ))}
      {group.total > concerns.length && <p className="faint">The first {concerns.length} are shown.</p>}
    </Group>
  );
}

const LAGGING = {
  title: 'Lagging nodes',
  urgent: true,
};

function LaggingNodes({ nodes }: { nodes: Schemas['Node'][] }): ReactNode {
  return (
    <Group {...LAGGING} total={nodes.length}>
      <p className="faint">They may go by old keys and grants. Check their connection to Postgres.</p>
      <Table
        label={LAGGING.title}
        items={nodes}
        columns={{
          Node: ({ hostname, url }) => `${hostname} (${url})`,
          State: ({ state }) => state,
          Seen: ({ seenAt }) => <Time at={seenAt} />,
          'Changes behind': ({ changesBehind }) => changesBehind,
        }}
      />
    </Group>
  );
}

const FEW = 5;

export function Attention(): ReactNode {
  const { keyloft, rights } = useSession();
  const [limit, setLimit] = useState(FEW);
  const query = useQuery({
    queryKey: ['attention', limit],
    queryFn: async () => {
      const [keys, nodes] = await Promise.all([
        keyloft.attention({ limit }),
        rights.admin ? allItems(keyloft.nodes.list) : [],
      ]);
      return { keys, lagging: nodes.filter(({ state }) => state !== 'current') };
    },
    placeholderData: keepPreviousData,
    refetchInterval: 15_000,
  });
  const totals = Object.values(query.data?.keys.concernCounts ?? {});
  const actions = Math.max(...totals) > FEW && (
    <button type="button" onClick={() => setLimit(limit === FEW ? 200 : FEW)}>
      {limit === FEW ? 'Show more' : 'Show fewer'}
    </button>
  );
  return (
    <Card title="Needs attention" actions={actions}>
      <Loaded query={query}>
        {({ keys, lagging }) =>
          Math.max(...totals, lagging.length) === 0 ? (
            <Notice tone="good">Nothing needs attention.</Notice>
          ) : (
            <div className="concerns">
              <LaggingNodes nodes={lagging} />
              {concernGroups(keys).map((group) => (
                <Concerns key={group.title} {...group} />
              ))}
            </div>
          )
        }
      </Loaded>
    </Card>
  );
}
