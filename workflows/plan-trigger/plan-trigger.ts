import { defineQuery, setCurrentDetails, setHandler } from '@temporalio/workflow';
import type { PlanActivities } from '../../activities/plan.js';
import { step, THROUGH_AN_OUTAGE } from '../activity-steps.js';
import type { Trigger } from './plan-trigger.contract.js';

const startIfCalledFor = step<PlanActivities>()(
  'startTriggeredPlan',
  'Judge the start condition, and launch',
  THROUGH_AN_OUTAGE,
);

export async function planTrigger(trigger: Trigger): Promise<string> {
  let outcome = 'Judging';
  setHandler(defineQuery('status'), () => outcome);
  outcome = await startIfCalledFor(trigger);
  setCurrentDetails(outcome);
  return outcome;
}
