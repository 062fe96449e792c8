import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { allItems } from '../../../../src/client/index.js';
import { Loaded } from '../../ui/states.js';
import { ConcernsOf } from '../overview/concerns.js';
import { Guide } from './guide.js';
import { OwnerFailures } from './owner-failures.js';
import type { Owner } from './owner.js';
import { Policy } from './policy.js';
import { Timeline } from './timeline.js';
import { Usage } from './usage.js';

export function Keys(owner: Owner): ReactNode {
  const { client } = owner;
  const query = useQuery({
    queryKey: ['keys', client.kind, client.name],
    queryFn: () => allItems((page) => client.listKeys(page)),
    refetchInterval: 5000,
  });
  return (
    <Loaded query={query}>
      {(keys) =>
        keys.length === 0 ? (
          <>
            <p className="card empty">This {owner.view.noun} is public, and so has no keys.</p>
            <OwnerFailures {...owner} />
          </>
        ) : (
          <>
            <ConcernsOf target={`${client.kind}/${client.name}`} />
            {owner.may('manage') && <Guide owner={owner} keys={keys} />}
            <div className="columns">
              <Timeline owner={owner} keys={keys} />
              <div className="stack">
                <OwnerFailures {...owner} />
                <Usage {...owner} />
                <Policy {...owner} />
              </div>
            </div>
          </>
        )
      }
    </Loaded>
  );
}
