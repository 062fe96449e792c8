import { Command, Option } from 'commander';
import type { Page, Schemas } from '../../client/index.js';
import { loginCause } from '../../presentation/logins.js';
import { relativeTime } from '../../presentation/time.js';
import { parseOwner, type OwnerName } from '../arguments.js';
import { apiCommand } from '../command.js';
import { parser } from '../flags.js';
import { listed, listOptions, periodOptions, type ListOptions, type Period } from '../lists.js';

const NOTE =
  'To find out why a token fails, get one from its caller, and give it to "keyloft KIND explain NAME".';
const LOGIN_NOTE =
  'Keyloft\'s log has the details of each refused login, and "keyloft login --explain" judges a token.';

export function addFailures(program: Command): void {
  apiCommand(
    program,
    {
      name: 'failures',
      summary: 'list the refused tokens and requests of the last 7 days, the latest first',
      example: '--target portals/shop --from 1h',
      options: [
        new Option('--target <owner>', 'only on this owner, such as portals/shop').argParser(
          parser(parseOwner),
        ),
        new Option('--caller <name>', 'only by this caller'),
        ...periodOptions().slice(0, 1),
        ...listOptions(),
      ],
    },
    async (keyloft, _args, options: ListOptions & Period & { target?: OwnerName; caller?: string }) => {
      const filter = { target: options.target?.label, caller: options.caller, from: options.from };
      const outcome = await listed(
        options,
        (query) => keyloft.failures({ ...query, ...filter }),
        {
          last: ({ lastAt }) => relativeTime(lastAt),
          owner: ({ target, operation }) => target ?? (operation === 'login' ? '' : '(unknown)'),
          caller: ({ caller }) => caller ?? '(unknown)',
          operation: ({ operation }) => operation,
          code: ({ code }) => code,
          count: ({ count }) => count,
        },
        { cause: (failure) => loginCause(failure) ?? '' },
      );
      const { items } = outcome.data as Page<Schemas['Failure']>;
      const notes = new Set(items.map(({ operation }) => (operation === 'login' ? LOGIN_NOTE : NOTE)));
      return { ...outcome, notes: [...(outcome.notes ?? []), ...notes] };
    },
  );
}
