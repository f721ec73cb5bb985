import { lazy, Suspense, type ReactNode } from 'react';
import type { CostReport, TimeRange } from '../../domain/costs/report.js';
import { useResource } from '../api/queries.js';
import { Card } from '../ui/card.js';
import { optionsOf } from '../ui/choice.js';
import { Notice } from '../ui/notice.js';
import { Segmented } from '../ui/segmented.js';
import { Loaded, Loading } from '../ui/states.js';
import { useSearchParam } from '../ui/use-search-param.js';
import { Breakdowns } from './breakdowns.js';
import './costs.css';
import { AiByOrganization, TwilioByOrganization } from './organization-tables.js';
import { Totals, TwilioTotals } from './totals.js';

const SpendChart = lazy(() => import('./spend-chart.js'));

const RANGES = optionsOf<TimeRange>({
  Last7Days: '7 days',
  Last30Days: '30 days',
  Last90Days: '90 days',
  AllTime: 'All time',
});

function useRange(): [TimeRange, (range: TimeRange) => void] {
  return useSearchParam<TimeRange>('range', 'Last30Days');
}

export function RangePicker(): ReactNode {
  const [range, setRange] = useRange();
  return <Segmented label="Range" options={RANGES} value={range} onChange={setRange} />;
}

export function Report({
  path,
  byOrganization,
}: {
  path: string;
  byOrganization?: boolean;
}): ReactNode {
  const query = useResource<CostReport>(path, {
    params: { time_range: useRange()[0] },
    keepsLast: true,
  });
  const waiting = (
    <Card flush>
      <Loading />
    </Card>
  );
  return (
    <Loaded query={query}>
      {(report) => (
        <div className="stack report" aria-busy={query.isPlaceholderData}>
          {report.unpriced_models.length > 0 && (
            <Notice tone="warning">
              These models have no price, and count as free: {report.unpriced_models.join(', ')}
            </Notice>
          )}
          <Totals report={report} />
          <Suspense fallback={waiting}>
            <SpendChart report={report} />
          </Suspense>
          <Breakdowns report={report} />
          {byOrganization && <AiByOrganization report={report} />}
          <TwilioTotals twilio={report.twilio} />
          {byOrganization && <TwilioByOrganization twilio={report.twilio} />}
        </div>
      )}
    </Loaded>
  );
}
