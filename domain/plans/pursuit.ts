import type { StateKeeper } from './keeper.js';
import { dueAtMs, isOvertaken, type PlanRun, type PlanTerms } from './run.js';
import type { Move, PlanStatus } from './state.js';
import { Turn } from './turn.js';
import type { PlanWorld } from './world.js';

const WAITING_FOR: Partial<Record<PlanStatus, string>> = {
  PendingReview: 'Waiting for a person to approve the plan',
  StandBy: 'Standing by until the next turn',
  AwaitingInput: 'Waiting for a person to decide or answer',
  Paused: 'Paused',
};

/** Does the next thing in a live plan's life: takes a turn, moves on, or waits for cause to. */
export async function pursue(
  keeper: StateKeeper,
  world: PlanWorld,
  terms: PlanTerms,
  shouldYield: () => boolean,
): Promise<void> {
  const { run } = keeper;
  const { state } = run;
  const nowMs = world.nowMs();
  if (nowMs >= terms.deadlineMs) {
    return keeper.move({ type: 'stop', reason: 'The plan reached its deadline' });
  }
  if (state.status === 'Executing') return new Turn(keeper, world, terms).take();

  const dueMs = dueAtMs(run, terms);
  if (nowMs >= dueMs) return keeper.move(moveWhenDue(run), state);
  await world.until(
    () => run.state !== state || dueAtMs(run, terms) !== dueMs || shouldYield(),
    Math.min(dueMs, terms.deadlineMs) - nowMs,
    run.burst && state.status === 'StandBy'
      ? 'Letting the contact finish typing'
      : (WAITING_FOR[state.status] ?? state.status),
  );
}

function moveWhenDue(run: PlanRun): Move {
  if (run.state.status === 'PendingReview') {
    return { type: 'stop', reason: 'Nobody reviewed the plan within 7 days' };
  }
  if (run.state.status !== 'AwaitingInput') return { type: 'execute' };
  const reason = isOvertaken(run) ? 'The contact has been in touch' : 'Nobody answered in 72 hours';
  return { type: 'lapse', reason };
}
