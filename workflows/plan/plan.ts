import {
  allHandlersFinished,
  ApplicationFailure,
  CancellationScope,
  condition,
  continueAsNew,
  isCancellation,
  setHandler,
  workflowInfo,
} from '@temporalio/workflow';
import type { PlanCommand } from '../../domain/plans/command.js';
import { StateKeeper } from '../../domain/plans/keeper.js';
import { pursue } from '../../domain/plans/pursuit.js';
import { newRun } from '../../domain/plans/run.js';
import { isLive } from '../../domain/plans/state.js';
import {
  COMMAND_FORBIDDEN,
  PLAN_SIGNALS,
  PLAN_UPDATES,
  planStatusQuery,
  type PlanInput,
} from './plan.contract.js';
import { showState, temporalWorld } from './temporal-world.js';

/** Well under Temporal's own limit, because a sleeping plan is replayed each time that it wakes. */
const RENEW_AFTER_EVENTS = 1000;

/** Pursues one goal with one contact, for as long as that takes. */
export async function plan(input: PlanInput): Promise<{ status: string }> {
  const run = input.carried ?? newRun(input);
  const world = temporalWorld(input);
  const keeper = new StateKeeper(run, world);
  showState(run.state);

  for (const signal of Object.values(PLAN_SIGNALS)) setHandler(signal, (news) => keeper.hear(news));
  for (const update of Object.values(PLAN_UPDATES)) {
    setHandler(update, async (command) => refuse(await keeper.obey(command)), {
      validator: (command: PlanCommand) => refuse(keeper.objection(command)),
    });
  }
  setHandler(planStatusQuery, () => {
    const { state, version, turns, inbox, request } = run;
    return { state, version, turns, inbox, request };
  });

  try {
    while (isLive(run.state) && !isHistoryLong()) await pursue(keeper, world, input, isHistoryLong);
    await condition(allHandlersFinished);
  } catch (error) {
    if (isCancellation(error)) {
      const reason = 'The workflow was cancelled';
      await CancellationScope.nonCancellable(() => keeper.move({ type: 'stop', reason }));
    }
    throw error;
  }
  if (isLive(run.state)) await continueAsNew<typeof plan>({ ...input, carried: run });
  return { status: run.state.status };
}

function isHistoryLong(): boolean {
  const { historyLength, continueAsNewSuggested } = workflowInfo();
  return continueAsNewSuggested || historyLength > RENEW_AFTER_EVENTS;
}

function refuse(reason: string | null): void {
  if (reason) throw ApplicationFailure.nonRetryable(reason, COMMAND_FORBIDDEN);
}
