import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { useState, type ReactNode } from 'react';
import { Link } from 'wouter';
import { allItems, type Schemas } from '../../../../src/client/index.js';
import { CONCERNS, type Concern } from '../../../../src/presentation/concerns.js';
import { useSession } from '../../session/session.js';
import { Card, ownerPath, Time } from '../../ui/layout.js';
import { Loaded, Notice } from '../../ui/states.js';
import { Table } from '../../ui/table.js';

function Group({
  concern,
  total,
  children,
}: {
  concern: Pick<Concern, 'title' | 'remedy' | 'urgent'>;
  total: number;
  children: ReactNode;
}): ReactNode {
  return (
    total > 0 && (
      <div className="concern">
        <h3>
          <span className={`badge ${concern.urgent ? 'bad' : 'warn'}`}>{total.toLocaleString('en')}</span>{' '}
          {concern.title}
        </h3>
        <p className="faint">{concern.remedy}</p>
        {children}
      </div>
    )
  );
}

function FlaggedKeys({ concern, items, total }: { concern: Concern } & Schemas['FlaggedKeys']): ReactNode {
  return (
    <Group concern={concern} total={total}>
      <Table<(typeof items)[number]>
        label={concern.title}
        items={items}
        columns={{
          Key: (key) => (
            <Link href={ownerPath(key)}>
              {key.kind}/{key.name}, key {key.version}
            </Link>
          ),
          [concern.since]: ({ since }) => <Time at={since} />,
          ...(items.some(({ callers }) => callers.length > 0) && {
            Callers: ({ callers }) => callers.join(', '),
          }),
        }}
      />
      {total > items.length && <p className="faint">The oldest {items.length} are shown.</p>}
    </Group>
  );
}

const LAGGING = {
  title: 'Lagging nodes',
  urgent: true,
  remedy: 'They may go by old keys and grants. Check their connection to Postgres.',
};

function LaggingNodes({ nodes }: { nodes: Schemas['Node'][] }): ReactNode {
  return (
    <Group concern={LAGGING} total={nodes.length}>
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
  const totals = CONCERNS.map(({ group }) => query.data?.keys[group].total ?? 0);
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
              {CONCERNS.map((concern) => (
                <FlaggedKeys key={concern.group} concern={concern} {...keys[concern.group]} />
              ))}
            </div>
          )
        }
      </Loaded>
    </Card>
  );
}
