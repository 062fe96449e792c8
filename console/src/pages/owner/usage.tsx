import { keepPreviousData, useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { useSearchParams } from 'wouter';
import { allItems } from '../../../../src/client/index.js';
import { Card } from '../../ui/layout.js';
import { Loaded } from '../../ui/states.js';
import { Table } from '../../ui/table.js';
import { colourOf, type Owner } from './owner.js';
import { axisTop, barsOf, RANGES, startOf, type Bar, type Range } from './usage-bars.js';

function timeOf({ start }: Bar, { barMs }: Range): string {
  const hours = barMs < 86_400_000 && ({ hour: '2-digit', minute: '2-digit' } as const);
  return new Date(start).toLocaleString('en-GB', {
    timeZone: 'UTC',
    day: 'numeric',
    month: 'short',
    ...hours,
  });
}

const compact = new Intl.NumberFormat('en', { notation: 'compact' });

function Chart({ bars, range }: { bars: Bar[]; range: Range }): ReactNode {
  const versions = [...new Set(bars.flatMap(({ byVersion }) => [...byVersion.keys()]))].sort((a, b) => a - b);
  if (versions.length === 0) return <p className="empty">No tokens in the last {range.title}.</p>;
  const top = axisTop(Math.max(...bars.map(({ total }) => total)));
  const marked = bars.filter((_, index) => [0, bars.length >> 1, bars.length - 1].includes(index));
  const counts = versions.map(
    (version) => [`Key ${version}`, (bar: Bar) => bar.byVersion.get(version) ?? 0] as const,
  );
  return (
    <>
      <ul className="legend">
        {versions.map((version) => (
          <li key={version} className={colourOf(version)}>
            Key {version}
          </li>
        ))}
      </ul>
      <div
        className="chart"
        role="img"
        aria-label={`Tokens ${range.each}, by key. The table below has the figures.`}
      >
        <div className="scale">
          {[top, top / 2, 0].map((mark) => (
            <span key={mark}>{compact.format(mark)}</span>
          ))}
        </div>
        <div className="bars">
          {bars.map((bar) => (
            <div
              key={bar.start}
              title={[timeOf(bar, range), ...counts.map(([key, count]) => `${key}: ${count(bar)}`)].join(
                '\n',
              )}
            >
              {[...bar.byVersion]
                .sort(([a], [b]) => a - b)
                .map(([version, count]) => (
                  <span
                    key={version}
                    className={colourOf(version)}
                    style={{ height: `${(100 * count) / top}%` }}
                  />
                ))}
            </div>
          ))}
        </div>
        <div className="times">
          {marked.map((bar) => (
            <span key={bar.start}>{timeOf(bar, range)}</span>
          ))}
        </div>
      </div>
      <details>
        <summary>Tokens {range.each} as a table; times are UTC</summary>
        <Table
          label="Usage"
          items={bars.filter(({ total }) => total > 0).toReversed()}
          columns={{ From: (bar) => timeOf(bar, range), ...Object.fromEntries(counts) }}
        />
      </details>
    </>
  );
}

export function Usage({ client }: Owner): ReactNode {
  const [address, setAddress] = useSearchParams();
  const range = RANGES.find(({ title }) => title === address.get('range')) ?? RANGES[0];
  const query = useQuery({
    queryKey: ['usage', client.kind, client.name, range.title],
    queryFn: async () => {
      const start = startOf(range, Date.now());
      const rows = await allItems((page) => client.usage({ ...page, from: new Date(start).toISOString() }));
      return { range, bars: barsOf(rows, range, start) };
    },
    placeholderData: keepPreviousData,
    refetchInterval: range === RANGES[0] ? 5000 : 60_000,
  });
  const choice = (
    <select
      aria-label="Period"
      value={range.title}
      onChange={({ target }) => setAddress({ range: target.value }, { replace: true })}
    >
      {RANGES.map(({ title }) => (
        <option key={title}>{title}</option>
      ))}
    </select>
  );
  return (
    <Card title="Usage by key" actions={choice}>
      <Loaded query={query}>{(data) => <Chart {...data} />}</Loaded>
    </Card>
  );
}
