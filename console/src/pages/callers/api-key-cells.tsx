import type { ReactNode } from 'react';
import type { Schemas } from '../../../../src/client/index.js';
import { Time } from '../../ui/layout.js';

type Caller = Schemas['Caller'];

const lastUse = (at: string | null): ReactNode => (at === null ? 'no use on record' : <Time at={at} />);

/** After a rotation each API key has its own line, which shows whether the new one is deployed. */
export function lastUsed(caller: Caller): ReactNode {
  const { lastUsedAt, keyLastUsedAt, previousKeyLastUsedAt, previousKeyExpiresAt: end } = caller;
  if (end === null) return <Time at={lastUsedAt} />;
  return (
    <>
      <div>New key: {lastUse(keyLastUsedAt)}</div>
      <div>Old key: {lastUse(previousKeyLastUsedAt)}</div>
      <small>
        The old key {Date.parse(end) > Date.now() ? 'stops' : 'stopped'} <Time at={end} />
      </small>
    </>
  );
}

export function expiry({ expired, expiresAt }: Caller): ReactNode {
  return (
    <>
      {expired && <span className="badge bad">expired</span>} <Time at={expiresAt} />
    </>
  );
}
