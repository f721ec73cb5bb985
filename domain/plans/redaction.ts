import type { PlanState } from './state.js';

interface PlanDetails {
  state: PlanState | Pick<PlanState, 'status'>;
  template_id: string | null;
  template_name: string | null;
}

/** What someone without `plans:view` may know: that there is a plan, and its status. */
export function redactPlan<Plan extends PlanDetails>(plan: Plan): Plan {
  return { ...plan, state: redactState(plan.state), template_id: null, template_name: null };
}

// No default: whoever adds a state must decide here what of it may be seen.
function redactState({ status }: PlanDetails['state']): Pick<PlanState, 'status'> {
  switch (status) {
    case 'PendingReview':
    case 'StandBy':
    case 'Executing':
    case 'AwaitingInput':
    case 'Paused':
    case 'Completed':
    case 'Failed':
    case 'Stopped':
      return { status };
  }
}
