import { MINUTE_MS } from '../../domain/durations.js';
import type { SendOutcome } from '../../domain/outreach/send-outcome.js';
import type { Action } from '../../prisma/generated/client.js';
import type { Queries } from '../database.js';
import { hasUnreadText, loadPlan } from '../plans/plan-row.js';
import { closeAction } from './action-row.js';
import { defer } from './claim.js';

const FIRST_WAIT_MS = 5000;
const LONGEST_WAIT_MS = 10 * MINUTE_MS;

/** For a claimed action that Twilio is known not to have taken: it may be tried again later. */
export async function putBack(tx: Queries, action: Action, now: Date): Promise<SendOutcome> {
  const overtaken = await whyOvertaken(tx, action);
  if (overtaken) {
    await closeAction(tx, action, { status: 'superseded', reason: overtaken }, now);
    return { kind: 'closed' };
  }
  const waitMs = Math.min(FIRST_WAIT_MS * 2 ** (await timesPutBack(tx, action)), LONGEST_WAIT_MS);
  const until = new Date(now.getTime() + waitMs);
  return defer(tx, action, { until, reason: 'Twilio is busy or cannot be reached' }, now);
}

/** What closes a plan's unsent actions passed this one by, as it was `sending` then. */
async function whyOvertaken(tx: Queries, action: Action): Promise<string | null> {
  const { organizationId, planId } = action;
  if (!planId) return null;
  const plan = await loadPlan(tx, { organizationId, planId });
  if (plan.endedAt) return `The plan is ${plan.status}`;
  return (await hasUnreadText(tx, plan)) ? 'The contact has written since' : null;
}

/** Each try wakes a plan and adds to its timeline, so a plan waits longer each time. */
async function timesPutBack(tx: Queries, { id, organizationId, planId }: Action): Promise<number> {
  if (!planId) return 0;
  return tx.planEvent.count({
    where: { organizationId, planId, kind: 'send', data: { path: ['action_id'], equals: id } },
  });
}
