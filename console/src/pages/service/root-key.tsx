import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { useSession } from '../../session/session.js';
import { Card, Facts } from '../../ui/layout.js';
import { Loaded, Notice } from '../../ui/states.js';

export const fingerprints = (list: readonly string[]): ReactNode =>
  list.map((fingerprint) => (
    <div key={fingerprint}>
      <code>{fingerprint}</code>
    </div>
  ));

export function RootKey(): ReactNode {
  const { keyloft } = useSession();
  const query = useQuery({ queryKey: ['root key'], queryFn: keyloft.rootKey.get, refetchInterval: 15_000 });
  return (
    <Card title="Root key">
      <Loaded query={query}>
        {({ fingerprint, needed, held, unfinished }) => (
          <>
            {unfinished && (
              <Notice tone="warn">
                A rotation is running, or was interrupted. Keep both root keys, and repeat the command if it
                has stopped.
              </Notice>
            )}
            <Facts
              rows={[
                ['In use', fingerprints([fingerprint])],
                ['Needed to start', fingerprints(needed)],
                ['Held by this node', fingerprints(held)],
              ]}
            />
            <p className="faint">
              These are fingerprints. To replace the key, give every node the new one beside the old, and run{' '}
              <code>keyloft root-key rotate</code>.
            </p>
          </>
        )}
      </Loaded>
    </Card>
  );
}
