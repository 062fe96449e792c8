import { keepPreviousData, useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { allItems, type Schemas } from '../../../../src/client/index.js';
import { BarChart } from '../../ui/chart/bar-chart.js';
import { periodUpTo, RANGES, type Series } from '../../ui/chart/bars.js';
import { useRange } from '../../ui/chart/use-range.js';
import { Card } from '../../ui/layout.js';
import { Loaded } from '../../ui/states.js';
import { colourOf, type Owner } from './owner.js';

function byKey(rows: Schemas['HourlyUsage'][]): Series[] {
  const versions = [...new Set(rows.map(({ version }) => version))].sort((a, b) => a - b);
  return versions.map((version) => ({
    label: `Key ${version}`,
    colour: colourOf(version),
    hours: rows
      .filter((row) => row.version === version)
      .map(({ hour, signed, verified, refused }) => ({ hour, count: signed + verified + refused })),
  }));
}

export function Usage({ client }: Owner): ReactNode {
  const { range, choice } = useRange();
  const query = useQuery({
    queryKey: ['usage', client.kind, client.name, range.title],
    queryFn: async () => {
      const period = periodUpTo(Date.now(), range);
      const from = new Date(period.start).toISOString();
      return { period, series: byKey(await allItems((page) => client.usage({ ...page, from }))) };
    },
    placeholderData: keepPreviousData,
    refetchInterval: range === RANGES[0] ? 5000 : 60_000,
  });
  return (
    <Card title="Usage by key" actions={choice}>
      <Loaded query={query}>{(data) => <BarChart what="Tokens" {...data} />}</Loaded>
    </Card>
  );
}
