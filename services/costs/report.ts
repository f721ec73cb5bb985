import { modelCosts } from '../../domain/costs/model-costs.js';
import type { CostReport, TimeRange } from '../../domain/costs/report.js';
import { spanOf } from '../../domain/costs/span.js';
import { twilioCosts } from '../../domain/costs/twilio-costs.js';
import type { Dependencies } from '../dependencies.js';
import { firstSpentAt, sumCarrierUsage, sumUsage, type Payer } from './sums.js';

/** Postgres sums the counts, and today's catalogue prices them. */
export async function costReport(
  { db, log }: Pick<Dependencies, 'db' | 'log'>,
  payer: Payer,
  range: TimeRange,
  now: Date,
): Promise<CostReport> {
  const span = spanOf(range, now, range === 'AllTime' ? await firstSpentAt(db, payer) : null);
  const usage = await sumUsage(db, payer, span);
  const customers = await sumCarrierUsage(db, payer, span);
  const models = modelCosts(usage, span, new Map(customers.map(({ id, name }) => [id, name])));
  const twilio = twilioCosts(customers, span.days);

  const unpriced = models.fields.unpriced_models;
  if (unpriced.length > 0) log.warn({ models: unpriced }, 'Usage with no price is counted as free');
  return {
    time_range: range,
    range_label: span.label,
    grand_total_cost: models.total.plus(twilio.platform).toNumber(),
    ...models.fields,
    twilio: twilio.fields,
  };
}
