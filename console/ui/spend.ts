import type { Spend } from '../../domain/costs/report.js';
import { formatUsd } from './format.js';

/** What a call or a plan has cost so far, for `Facts`. */
export function spendFacts({ cost, twilio_cost }: Spend): Record<string, string> {
  return { 'AI cost': formatUsd(cost), 'Twilio cost': formatUsd(twilio_cost) };
}
