import { keepPreviousData, useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { Schemas } from '../../../../src/client/index.js';
import { useSession } from '../../session/session.js';
import { BarChart } from '../../ui/chart/bar-chart.js';
import { HOUR_MS, periodUpTo, RANGES, type Series } from '../../ui/chart/bars.js';
import { useRange } from '../../ui/chart/use-range.js';
import { Card } from '../../ui/layout.js';
import { Loaded } from '../../ui/states.js';

/** Failures are kept for 7 days. */
const OFFERED = RANGES.slice(0, 2);

const COUNTS = {
  signed: { label: 'Signed', colour: 'series-2' },
  verified: { label: 'Verified', colour: 'series-1' },
  failed: { label: 'Failed', colour: 'series-5' },
};

const seriesOf = ({ items }: Schemas['Traffic'], name: keyof typeof COUNTS): Series => ({
  ...COUNTS[name],
  hours: items.map((item) => ({ hour: item.hour, count: item[name] })),
});

export function Traffic(): ReactNode {
  const { keyloft } = useSession();
  const { range, choice } = useRange(OFFERED);
  const query = useQuery({
    queryKey: ['traffic', range.title],
    queryFn: async () => {
      const traffic = await keyloft.traffic({ hours: (range.bars * range.barMs) / HOUR_MS });
      // By the service's clock, which the browser's may not agree with.
      const period = periodUpTo(Date.parse(traffic.items.at(-1)?.hour ?? ''), range);
      return { traffic, period };
    },
    placeholderData: keepPreviousData,
    refetchInterval: range === RANGES[0] ? 15_000 : 60_000,
  });
  const actions = (
    <>
      <Link className="button" href="/failures">
        List failures
      </Link>
      {choice}
    </>
  );
  return (
    <Card title="Traffic" actions={actions}>
      <Loaded query={query}>
        {({ traffic, period }) => (
          // Each has its own scale, or the failures would vanish beside the tokens.
          <div className="columns charts">
            <BarChart
              what="Tokens"
              period={period}
              series={[seriesOf(traffic, 'verified'), seriesOf(traffic, 'signed')]}
            />
            <BarChart what="Failures" period={period} series={[seriesOf(traffic, 'failed')]} />
          </div>
        )}
      </Loaded>
    </Card>
  );
}
