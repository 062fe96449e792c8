import type { Schemas } from '../../../../src/client/index.js';
import { Time } from '../../ui/layout.js';
import type { Columns } from '../../ui/table.js';

export const FAILURE_COLUMNS: Columns<Schemas['Failure']> = {
  Caller: ({ caller }) => caller ?? <span className="faint">unknown API key</span>,
  Code: ({ code }) => <code>{code}</code>,
  Operation: ({ operation }) => operation,
  Latest: ({ lastAt }) => <Time at={lastAt} />,
  Count: ({ count }) => count,
};
