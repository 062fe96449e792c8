import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { useSearchParams } from 'wouter';
import { allItems, type Schemas } from '../../../../src/client/index.js';
import { useSession } from '../../session/session.js';
import { Card, Time } from '../../ui/layout.js';
import { Loaded } from '../../ui/states.js';
import { Table } from '../../ui/table.js';
import { fingerprints } from './root-key.js';

const TONES = { current: 'good', lagging: 'warn', stale: 'bad' };

function skew({ clockSkewSeconds: seconds }: Schemas['Node']): string {
  if (seconds === null) return 'unknown';
  const whole = Math.round(Math.abs(seconds));
  return whole === 0 ? 'in step' : `${whole.toLocaleString('en')} s ${seconds > 0 ? 'ahead' : 'behind'}`;
}

export function Nodes(): ReactNode {
  const { keyloft } = useSession();
  // A concern's link names its node.
  const [address] = useSearchParams();
  const query = useQuery({
    queryKey: ['nodes'],
    queryFn: () => allItems(keyloft.nodes.list),
    refetchInterval: 5000,
  });
  const nameOf = ({ id, hostname, url, self }: Schemas['Node']): ReactNode => (
    <>
      {id === address.get('node') ? <mark>{hostname}</mark> : hostname}{' '}
      {self && <span className="badge plain">this node</span>}
      <div>
        <small>{url}</small>
      </div>
    </>
  );
  return (
    <Card title="Nodes">
      <Loaded query={query}>
        {(nodes) => (
          <Table
            label="Nodes and their states"
            items={nodes}
            columns={{
              Node: nameOf,
              State: ({ state }) => <span className={`badge ${TONES[state]}`}>{state}</span>,
              Version: ({ version }) => version,
              Started: ({ startedAt }) => <Time at={startedAt} />,
              Seen: ({ seenAt }) => <Time at={seenAt} />,
              Clock: skew,
              'Root keys': ({ rootKeys }) => fingerprints(rootKeys),
              'Changes behind': ({ changesBehind }) => changesBehind,
            }}
          />
        )}
      </Loaded>
    </Card>
  );
}
