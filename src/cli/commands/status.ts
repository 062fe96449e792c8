import { Option, type Command } from 'commander';
import { allItems, KeyloftError, type Keyloft, type Schemas } from '../../client/index.js';
import { CONCERNS, type Concern } from '../../presentation/concerns.js';
import { parseDuration, relativeTime } from '../../presentation/time.js';
import { parsePositive } from '../arguments.js';
import { apiCommand } from '../command.js';
import { parser } from '../flags.js';
import { table } from '../tables.js';
import type { Line } from '../terminal.js';
import { NODE_COLUMNS } from './maintenance.js';

function concernLines(
  { title, since, urgent, remedy }: Concern,
  { total, items }: Schemas['FlaggedKeys'],
): Line[] {
  if (total === 0) return [];
  const rows = table(items, {
    owner: ({ kind, name }) => `${kind}/${name}`,
    key: ({ version }) => version,
    [since]: (key) => relativeTime(key.since),
    ...(items.some(({ callers }) => callers.length > 0) && { callers: ({ callers }) => callers }),
  });
  const more = total > items.length ? [`… and ${total - items.length} more`] : [];
  return [{ text: `${title}: ${total}. ${remedy}`, tone: urgent ? 'bad' : 'warn' }, ...rows, ...more, ''];
}

/** Null for a caller who may not see the nodes. */
function nodesBehind(keyloft: Keyloft): Promise<Schemas['Node'][] | null> {
  return allItems(keyloft.nodes.list).then(
    (nodes) => nodes.filter(({ state }) => state !== 'current'),
    (error: unknown) => {
      if (error instanceof KeyloftError && error.code === 'forbidden') return null;
      throw error;
    },
  );
}

export function addStatus(program: Command): void {
  apiCommand(
    program,
    {
      name: 'status',
      summary: 'list the keys and nodes that need attention',
      example: '--old-after 180d',
      options: [
        new Option(
          '--old-after <duration>',
          'the age from which a primary is old; 365d unless given',
        ).argParser(parser(parseDuration)),
        new Option('--limit <number>', 'the most keys in each group; 20 unless given').argParser(
          parser(parsePositive),
        ),
      ],
    },
    async (keyloft, _args, { oldAfter, limit }: { oldAfter?: number; limit?: number }) => {
      const attention = await keyloft.attention({
        limit,
        oldAfterDays: oldAfter && Math.ceil(oldAfter / 86_400),
      });
      const laggingNodes = await nodesBehind(keyloft);
      const lines = CONCERNS.flatMap((concern) => concernLines(concern, attention[concern.group]));
      if (laggingNodes?.length)
        lines.push(
          { text: `Lagging nodes: ${laggingNodes.length}.`, tone: 'bad' },
          ...table(laggingNodes, NODE_COLUMNS),
          '',
        );
      const calm: Line = {
        text: `Keyloft at ${keyloft.url} is ready, and nothing needs attention.`,
        tone: 'good',
      };
      return {
        data: { ...attention, laggingNodes },
        lines: lines.length > 0 ? lines.slice(0, -1) : [calm],
        notes: laggingNodes ? [] : ['This covers the owners that you may read, and no nodes.'],
      };
    },
  );
}
