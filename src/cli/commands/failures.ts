import { Command, Option } from 'commander';
import { relativeTime } from '../../presentation/time.js';
import { parseOwner, type OwnerName } from '../arguments.js';
import { apiCommand } from '../command.js';
import { parser } from '../flags.js';
import { listed, listOptions, periodOptions, type ListOptions, type Period } from '../lists.js';

const NOTE =
  'To find out why a token fails, get one from its caller, and give it to "keyloft KIND explain NAME".';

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
      const outcome = await listed(options, (query) => keyloft.failures({ ...query, ...filter }), {
        last: ({ lastAt }) => relativeTime(lastAt),
        owner: ({ target }) => target ?? '(unknown)',
        caller: ({ caller }) => caller ?? '(unknown)',
        operation: ({ operation }) => operation,
        code: ({ code }) => code,
        count: ({ count }) => count,
      });
      return outcome.lines ? { ...outcome, notes: [...(outcome.notes ?? []), NOTE] } : outcome;
    },
  );
}
