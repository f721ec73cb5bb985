import { RetryState } from '@temporalio/common';
import {
  ActivityFailure,
  CancellationScope,
  condition,
  isCancellation,
  setCurrentDetails,
  upsertSearchAttributes,
} from '@temporalio/workflow';
import type { PlanActivities } from '../../activities/plan.js';
import { COMMAND_PHRASES } from '../../domain/plans/command.js';
import type { PlanRef } from '../../domain/plans/run.js';
import type { RunState } from '../../domain/plans/state.js';
import type { PlanWorld } from '../../domain/plans/world.js';
import { causeOf, step, THROUGH_AN_OUTAGE, UNTIL_DONE } from '../activity-steps.js';
import { carryOut } from '../outreach/carry-out.js';
import { searchAttributesOf } from '../search-attributes.contract.js';

const activity = step<PlanActivities>();

/** A plan's world made of activities and timers, each with its line for the Temporal UI. */
export function temporalWorld({ organizationId, planId }: PlanRef): PlanWorld {
  const plan = { organizationId, planId };
  return {
    nowMs: () => Date.now(),
    until: (holds, timeoutMs, summary) => condition(holds, Math.ceil(timeoutMs), { summary }),

    async save(change) {
      const { state, command } = change;
      const summary = `${command ? `${COMMAND_PHRASES[command.kind].act}: now` : 'Now'} ${state.status}`;
      // Once begun it must be seen through, or the workflow and its mirror would differ.
      const refusal = await CancellationScope.nonCancellable(() =>
        activity('savePlanState', summary, UNTIL_DONE)(plan, change),
      );
      if (!refusal) {
        upsertSearchAttributes(searchAttributesOf({ planState: state.status }));
        showState(state);
      }
      return refusal;
    },

    async decide(request, isMoot) {
      const askPlanner = activity(
        'askPlanner',
        `Turn ${request.turn}: ask the planner`,
        THROUGH_AN_OUTAGE,
      );
      const scope = new CancellationScope();
      try {
        return await scope.run(() =>
          Promise.race([askPlanner(plan, request), condition(isMoot).then(() => null)]),
        );
      } catch (error) {
        if (isCancellation(error)) throw error;
        const isOutage =
          error instanceof ActivityFailure &&
          error.retryState === RetryState.MAXIMUM_ATTEMPTS_REACHED;
        return isOutage
          ? { obstacle: 'The text model has not answered for hours.' }
          : { failure: causeOf(error) };
      } finally {
        scope.cancel();
      }
    },

    useTool: (request, name) =>
      activity('usePlannerTool', `Tool: ${name}`, UNTIL_DONE)(plan, request),
    carryOut: (actionId, withdraw) => carryOut({ organizationId, actionId }, withdraw),
  };
}

export function showState(state: RunState): void {
  const facts = Object.entries(state)
    .filter(([key, value]) => key !== 'status' && typeof value === 'string')
    .map(([key, value]) => `- ${key.replaceAll('_', ' ')}: ${value as string}`);
  setCurrentDetails([`**${state.status}**`, ...facts].join('\n'));
}
