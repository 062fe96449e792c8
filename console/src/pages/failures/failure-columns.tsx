import type { Schemas } from '../../../../src/client/index.js';
import { Time } from '../../ui/layout.js';
import type { Columns } from '../../ui/table.js';

export const FAILURE_COLUMNS: Columns<Schemas['Failure']> = {
  Caller: ({ caller, operation }) =>
    caller ?? <span className="faint">{operation === 'login' ? 'no known caller' : 'unknown API key'}</span>,
  Code: ({ code }) => <code>{code}</code>,
  Operation: ({ operation }) => operation,
  Latest: ({ lastAt }) => <Time at={lastAt} />,
  Count: ({ count }) => count,
};
