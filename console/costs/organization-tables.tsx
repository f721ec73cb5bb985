import type { ReactNode } from 'react';
import type { CostReport, TwilioCosts } from '../../domain/costs/report.js';
import { Badge } from '../ui/badge.js';
import { Card } from '../ui/card.js';
import { formatCount, formatUsd, sentenceCase } from '../ui/format.js';
import { Nothing } from '../ui/states.js';
import { Table } from '../ui/table.js';

export function AiByOrganization({
  report: { cost_by_org: rows },
}: {
  report: CostReport;
}): ReactNode {
  return (
    <Card title="AI cost by organization" flush>
      {rows.length === 0 ? (
        <Nothing>No organization used a model in this range.</Nothing>
      ) : (
        <Table
          label="AI cost by organization"
          rows={rows}
          keyOf={(row) => row.organization_id}
          columns={[
            {
              heading: 'Organization',
              kind: 'main',
              cell: (row) => <span className="truncate">{row.organization_name}</span>,
            },
            { heading: 'Top feature', kind: 'wide', cell: (row) => sentenceCase(row.top_feature) },
            { heading: 'API calls', kind: 'number', cell: (row) => formatCount(row.api_calls) },
            {
              heading: 'Tokens in / out',
              kind: 'wide number',
              cell: (row) => `${formatCount(row.input_tokens)} / ${formatCount(row.output_tokens)}`,
            },
            { heading: 'OpenAI', kind: 'wide number', cell: (row) => formatUsd(row.openai_cost) },
            { heading: 'Gemini', kind: 'wide number', cell: (row) => formatUsd(row.gemini_cost) },
            {
              heading: 'OpenRouter',
              kind: 'wide number',
              cell: (row) => formatUsd(row.openrouter_cost),
            },
            rows.some((row) => row.other_cost > 0) && {
              heading: 'Other',
              kind: 'wide number',
              cell: (row) => formatUsd(row.other_cost),
            },
            {
              heading: 'Total',
              kind: 'number',
              cell: (row) => <strong>{formatUsd(row.total_cost)}</strong>,
            },
          ]}
        />
      )}
    </Card>
  );
}

export function TwilioByOrganization({
  twilio: { cost_by_org: rows },
}: {
  twilio: TwilioCosts;
}): ReactNode {
  const hint =
    rows.some((row) => row.is_byo) &&
    'BYO: it brings its own Twilio account, which the grand total leaves out';
  return (
    <Card title="Twilio cost by organization" hint={hint} flush>
      {rows.length === 0 ? (
        <Nothing>No organization used Twilio in this range.</Nothing>
      ) : (
        <Table
          label="Twilio cost by organization"
          rows={rows}
          keyOf={(row) => row.organization_id}
          columns={[
            {
              heading: 'Organization',
              kind: 'main',
              cell: (row) => (
                <div className="row nowrap">
                  <span className="truncate">{row.organization_name}</span>
                  {row.is_byo && <Badge tone="primary">BYO</Badge>}
                </div>
              ),
            },
            { heading: 'Calls', kind: 'wide number', cell: (row) => formatCount(row.call_count) },
            { heading: 'Minutes', kind: 'number', cell: (row) => formatCount(row.voice_minutes) },
            {
              heading: 'Voice cost',
              kind: 'wide number',
              cell: (row) => formatUsd(row.voice_cost),
            },
            {
              heading: 'Numbers',
              kind: 'wide number',
              cell: (row) => formatCount(row.phone_numbers),
            },
            {
              heading: 'Number cost',
              kind: 'wide number',
              cell: (row) => formatUsd(row.phone_number_cost),
            },
            { heading: 'Texts', kind: 'wide number', cell: (row) => formatCount(row.sms_count) },
            { heading: 'SMS cost', kind: 'wide number', cell: (row) => formatUsd(row.sms_cost) },
            {
              heading: 'Total',
              kind: 'number',
              cell: (row) => <strong>{formatUsd(row.total_cost)}</strong>,
            },
          ]}
        />
      )}
    </Card>
  );
}
