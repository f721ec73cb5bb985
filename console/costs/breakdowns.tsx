import type { ReactNode } from 'react';
import type { CostReport, CostShare } from '../../domain/costs/report.js';
import { Card } from '../ui/card.js';
import { formatCount, formatUsd } from '../ui/format.js';
import { Nothing } from '../ui/states.js';
import { labelOf, type Grouping } from './cost-labels.js';

const GROUPINGS: Grouping[] = ['model', 'feature', 'provider'];

export function Breakdowns({ report }: { report: CostReport }): ReactNode {
  return (
    <div className="breakdowns">
      {GROUPINGS.map((grouping) => (
        <Card key={grouping} title={`By ${grouping}`} flush>
          {report[`cost_by_${grouping}`].length === 0 && <Nothing>No usage in this range.</Nothing>}
          <ul className="rows">
            {report[`cost_by_${grouping}`].map((share) => (
              <li key={share.label}>
                <Share share={share} label={labelOf(grouping, share.label)} />
                {share.sub_items.length > 0 && (
                  <ul className="nested hint" aria-label="Models">
                    {share.sub_items.map(({ label, cost }) => (
                      <li key={label} className="row nowrap">
                        <span className="grow truncate">{label}</span>
                        {formatUsd(cost)}
                      </li>
                    ))}
                  </ul>
                )}
              </li>
            ))}
          </ul>
        </Card>
      ))}
    </div>
  );
}

function Share({ share, label }: { share: CostShare; label: string }): ReactNode {
  const tokens = share.input_tokens + share.output_tokens;
  return (
    <>
      <div className="row nowrap">
        <strong className="grow">{label}</strong>
        <Sparkline values={share.trend} />
        <strong className="amount">{formatUsd(share.cost)}</strong>
      </div>
      <div className="row nowrap top hint">
        <span className="grow">
          {tokens === 0
            ? 'Not billed by the token'
            : `${formatCount(tokens)} tokens · ${formatUsd(share.cost_per_1k_tokens)} per 1K · ${Math.round(share.cache_hit_pct)}% cached`}
        </span>
        <span className="percent">{Math.round(share.percentage)}%</span>
      </div>
    </>
  );
}

function Sparkline({ values }: { values: number[] }): ReactNode {
  const line = values.length > 1 ? values : [...values, ...values];
  const top = Math.max(...line) || 1;
  const points = line.map(
    (value, index) => `${1 + (54 * index) / (line.length - 1)},${15 - (14 * value) / top}`,
  );
  return (
    <svg className="sparkline" width={56} height={16} aria-hidden>
      <polyline points={points.join(' ')} />
    </svg>
  );
}
