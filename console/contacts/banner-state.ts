import type { ActivePlans } from '../../domain/plans/resources.js';
import type { PlanStatus } from '../../domain/plans/state.js';

const MESSAGES: Record<PlanStatus, string | null> = {
  Executing: 'An AI agent is working on this contact right now',
  StandBy: 'An AI agent is scheduled to continue on this contact',
  PendingReview: 'An AI agent is waiting for your approval to start',
  AwaitingInput: 'An AI agent needs your input to continue',
  Paused: 'An AI agent is paused on this contact',
  Completed: null,
  Failed: null,
  Stopped: null,
};

export interface BannerState {
  /** That of the loudest plan. */
  tone: 'working' | 'scheduled' | 'waiting';
  message: string;
}

export function bannerState({ plans, can_view_plans }: ActivePlans): BannerState | null {
  const statuses = plans.map(({ state }) => state.status).filter((status) => MESSAGES[status]);
  const [only] = statuses;
  if (!only) return null;
  const tone = statuses.includes('Executing')
    ? 'working'
    : statuses.includes('StandBy')
      ? 'scheduled'
      : 'waiting';
  if (!can_view_plans)
    return { tone, message: 'An AI agent is handling this contact automatically' };
  if (statuses.length === 1) return { tone, message: MESSAGES[only]! };
  return {
    tone,
    message: `Multiple AI agents are handling this contact (${statuses.length} active)`,
  };
}
