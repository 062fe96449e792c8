import type { ReactNode } from 'react';
import { Table } from '../table.js';
import { axisTop, barsOf, type Bar, type Period, type Series } from './bars.js';

function timeOf({ start }: Bar, { range }: Period): string {
  const hours = range.barMs < 86_400_000 && ({ hour: '2-digit', minute: '2-digit' } as const);
  return new Date(start).toLocaleString('en-GB', {
    timeZone: 'UTC',
    day: 'numeric',
    month: 'short',
    ...hours,
  });
}

const compact = new Intl.NumberFormat('en', { notation: 'compact' });

interface Props {
  /** What is counted, as in "Tokens" */
  what: string;
  /** Stacked from the bottom up */
  series: Series[];
  period: Period;
}

/** Counts over time, with the same figures as a table. */
export function BarChart({ what, series, period }: Props): ReactNode {
  const bars = barsOf(series, period);
  const highest = Math.max(...bars.map(({ total }) => total));
  if (highest === 0)
    return (
      <p className="empty">
        No {what.toLowerCase()} in the last {period.range.title}.
      </p>
    );
  const top = axisTop(highest);
  const title = `${what} ${period.range.each}`;
  const marked = bars.filter((_, index) => [0, bars.length >> 1, bars.length - 1].includes(index));
  const columns = series.map(({ label }, index) => [label, (bar: Bar) => bar.counts[index] ?? 0] as const);
  const totals = columns.map(([, count]) => bars.reduce((sum, bar) => sum + count(bar), 0));
  const tipOf = (bar: Bar): string =>
    [
      timeOf(bar, period),
      ...columns.map(([label, count]) => `${label}: ${count(bar).toLocaleString('en')}`),
    ].join('\n');
  return (
    <div className="stack">
      <ul className="legend">
        {series.map(({ label, colour }, index) => (
          <li key={label} className={colour}>
            {label}: <b>{totals[index]?.toLocaleString('en')}</b>
          </li>
        ))}
      </ul>
      <div className="chart" role="img" aria-label={`${title}. The table below has the figures.`}>
        <div className="scale">
          {[top, top / 2, 0].map((mark) => (
            <span key={mark}>{compact.format(mark)}</span>
          ))}
        </div>
        <div className="bars">
          {bars.map((bar) => (
            <div key={bar.start} title={tipOf(bar)}>
              {bar.counts.map(
                (count, index) =>
                  count > 0 && (
                    <span
                      key={index}
                      className={series[index]?.colour}
                      style={{ height: `${(100 * count) / top}%` }}
                    />
                  ),
              )}
            </div>
          ))}
        </div>
        <div className="times">
          {marked.map((bar) => (
            <span key={bar.start}>{timeOf(bar, period)}</span>
          ))}
        </div>
      </div>
      <details>
        <summary>{title} as a table; times are UTC</summary>
        <Table
          label={title}
          items={bars.filter(({ total }) => total > 0).toReversed()}
          columns={{ From: (bar) => timeOf(bar, period), ...Object.fromEntries(columns) }}
        />
      </details>
    </div>
  );
}
