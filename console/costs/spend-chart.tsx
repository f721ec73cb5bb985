import { ChartColumn } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { Bar, BarChart, CartesianGrid, Tooltip, XAxis, YAxis } from 'recharts';
import type { CostReport, CostSeries } from '../../domain/costs/report.js';
import { Card } from '../ui/card.js';
import { optionsOf } from '../ui/choice.js';
import { formatUsd } from '../ui/format.js';
import { Segmented } from '../ui/segmented.js';
import { Empty } from '../ui/states.js';
import { labelOf, type Grouping } from './cost-labels.js';

const GROUPINGS = optionsOf<Grouping | 'total'>({
  total: 'Total',
  model: 'Model',
  feature: 'Feature',
  provider: 'Provider',
});
const AXIS = { axisLine: false, tickLine: false, tick: { fill: 'var(--muted)', fontSize: 12 } };
const TICK = new Intl.NumberFormat('en', {
  style: 'currency',
  currency: 'USD',
  maximumFractionDigits: 6,
  trailingZeroDisplay: 'stripIfInteger',
});
const TOOLTIP = {
  background: 'var(--surface)',
  border: '1px solid var(--line-strong)',
  borderRadius: 8,
};

function seriesOf(report: CostReport, grouping: Grouping | 'total'): CostSeries {
  if (grouping === 'total')
    return [{ label: 'AI spend', values: report.cost_series.map(({ value }) => value) }];
  return report[`cost_series_by_${grouping}`].map(({ label, values }) => ({
    label: labelOf(grouping, label),
    values,
  }));
}

/** A bucket is a UTC day, or a month. */
function formatBucket(bucket: string): string {
  const parts = bucket.length > 7 ? ({ day: 'numeric' } as const) : ({ year: 'numeric' } as const);
  return new Date(bucket).toLocaleDateString(undefined, {
    month: 'short',
    timeZone: 'UTC',
    ...parts,
  });
}

export default function SpendChart({ report }: { report: CostReport }): ReactNode {
  const [grouping, setGrouping] = useState<Grouping | 'total'>('model');
  const series = seriesOf(report, grouping);
  const buckets = report.cost_series_labels.map((bucket, index) => ({
    name: formatBucket(bucket),
    values: series.map(({ values }) => values[index] ?? 0),
  }));
  const colour = (index: number): string => `var(--series-${index})`;
  return (
    <Card
      title="AI spend over time"
      actions={
        <Segmented label="Stack by" options={GROUPINGS} value={grouping} onChange={setGrouping} />
      }
    >
      {report.total_cost === 0 ? (
        <Empty icon={ChartColumn} title="Nothing was spent on models in this range" />
      ) : (
        <>
          <BarChart
            responsive
            width="100%"
            height={240}
            data={buckets}
            title="AI spend over time"
            margin={{ top: 8 }}
          >
            <CartesianGrid vertical={false} stroke="var(--line)" />
            <XAxis dataKey="name" minTickGap={24} {...AXIS} />
            <YAxis width={64} tickFormatter={(usd: number) => TICK.format(usd)} {...AXIS} />
            <Tooltip
              cursor={{ fill: 'var(--sunken)' }}
              contentStyle={TOOLTIP}
              itemStyle={{ color: 'var(--text)', padding: 0 }}
              formatter={(value) => formatUsd(Number(value))}
            />
            {series.map(({ label }, index) => (
              <Bar
                key={label}
                name={label}
                dataKey={`values.${index}`}
                stackId="spend"
                fill={colour(index)}
                maxBarSize={44}
                isAnimationActive={false}
              />
            ))}
          </BarChart>
          <ul className="legend" aria-label="Series">
            {series.map(({ label }, index) => (
              <li key={label}>
                <span className="dot" style={{ color: colour(index) }} />
                {label}
              </li>
            ))}
          </ul>
        </>
      )}
    </Card>
  );
}
