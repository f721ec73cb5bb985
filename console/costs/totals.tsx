import type { ReactNode } from 'react';
import type { CostReport, TwilioCosts } from '../../domain/costs/report.js';
import { Stat } from '../ui/card.js';
import { formatCount, formatUsd, plural } from '../ui/format.js';

function changeOf({ previous_total_cost, cost_change_pct: percent }: CostReport): string {
  if (previous_total_cost === 0) return 'No earlier spend';
  return `${percent < 0 ? '↓' : '↑'} ${Math.abs(percent).toFixed(1)}% on last period`;
}

export function Totals({ report }: { report: CostReport }): ReactNode {
  const { twilio, total_input_tokens: tokensIn, total_output_tokens: tokensOut } = report;
  return (
    <dl className="stats">
      <Stat
        label="Grand total"
        value={formatUsd(report.grand_total_cost)}
        detail={report.range_label}
      />
      <Stat label="AI spend" value={formatUsd(report.total_cost)} detail={changeOf(report)} />
      <Stat
        label="Twilio spend"
        value={formatUsd(twilio.platform_twilio_cost)}
        detail="The platform’s share"
      />
      <Stat
        label="API calls"
        value={formatCount(report.total_api_calls)}
        detail={`${formatUsd(report.avg_cost_per_call)} each`}
      />
      <Stat
        label="Tokens"
        value={formatCount(tokensIn + tokensOut)}
        detail={`${formatCount(tokensIn)} in · ${formatCount(tokensOut)} out`}
      />
      <Stat
        label="Voice minutes"
        value={formatCount(twilio.voice_total_minutes)}
        detail={plural(twilio.voice_call_count, 'call')}
      />
    </dl>
  );
}

export function TwilioTotals({ twilio }: { twilio: TwilioCosts }): ReactNode {
  return (
    <dl className="stats">
      <Stat
        label="Twilio voice"
        value={formatUsd(twilio.voice_total_cost)}
        detail={`${plural(twilio.voice_total_minutes, 'minute')} at ${formatUsd(twilio.voice_cost_per_minute)} · ${plural(twilio.voice_call_count, 'call')}`}
      />
      <Stat
        label="Twilio numbers"
        value={formatUsd(twilio.phone_number_monthly_cost)}
        detail={`Rent for ${plural(twilio.phone_number_count, 'number')}`}
      />
      <Stat
        label="Twilio SMS"
        value={formatUsd(twilio.sms_total_cost)}
        detail={`${formatCount(twilio.sms_outbound_count)} sent · ${formatCount(twilio.sms_inbound_count)} received`}
      />
    </dl>
  );
}
