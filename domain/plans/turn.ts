import type { Halt } from '../outreach/send-outcome.js';
import type { StateKeeper } from './keeper.js';
import {
  isInboxEmpty,
  noteTextsSeen,
  takeInbox,
  type PlanRun,
  type PlanTerms,
  type TurnCursor,
} from './run.js';
import { PLANNER_WORDS, type Move, type RunWords } from './state.js';
import type { PlanWorld, ToolOutcome } from './world.js';

export const MAX_STEPS_PER_TURN = 10;

const NEVER_CLOSED = `The planner did not close its turn within ${MAX_STEPS_PER_TURN} steps`;
const IN_DOUBT =
  "Twilio never confirmed the last text or call, so it may or may not have reached the contact. It will not be repeated. Check Twilio's log, and say how to go on.";
const ACCOUNT_REFUSED =
  'Twilio refuses the account, so the last text or call did not go out. Check its credentials and balance, and say how to go on.';

/** The turn is over with this move, or with none if the plan has been paused or must stop. */
type Ending = { move: Move | null };

/**
 * One spell of `Executing`. A turn that proposes an action waits on it like any tool call: when it
 * has been approved or rejected, and the guards let it go, the planner gets the result.
 */
export class Turn {
  private readonly run: PlanRun;

  constructor(
    private readonly keeper: StateKeeper,
    private readonly world: PlanWorld,
    private readonly terms: PlanTerms,
  ) {
    this.run = keeper.run;
  }

  async take(): Promise<void> {
    const { move } = await this.play();
    if (move) await this.keeper.move(move);
  }

  private async play(): Promise<Ending> {
    const { run } = this;
    const suspended = run.openAction?.turn;
    Object.assign(run, { hasNews: false, burst: null });
    const waiting = await this.settleOpenAction();
    if (waiting) return waiting;
    if (this.isInterrupted()) return { move: null };
    if (run.turns >= this.terms.maxTurns) {
      return fail(`The plan used all of its ${this.terms.maxTurns} turns`);
    }

    const fresh = { firstStep: run.lastStep + 1, tools: [], nextTool: 0 };
    const cursor: TurnCursor = suspended && isInboxEmpty(run) ? suspended : fresh;
    const turn = ++run.turns;
    const wokenBy = takeInbox(run);

    for (let stepsLeft = MAX_STEPS_PER_TURN; ; stepsLeft--) {
      const ending = await this.useTools(cursor);
      if (ending) return ending;
      if (stepsLeft === 0) return fail(NEVER_CLOSED);

      const request = {
        firstStep: cursor.firstStep,
        step: ++run.lastStep,
        turn,
        stepsLeft,
        wokenBy,
      };
      const answer = await this.world.decide(request, () => this.isInterrupted());
      if (!answer) return { move: null };
      if ('failure' in answer) return fail(`The planner's model failed: ${answer.failure}`);
      if ('reachedLimitUsd' in answer) {
        return fail(`The plan reached its cost limit of $${answer.reachedLimitUsd}`);
      }
      if ('obstacle' in answer) {
        // Nothing was decided, so the turn is not used up.
        run.turns--;
        return askStaff(
          `The planner cannot run. ${answer.obstacle} Once that is mended, answer this.`,
        );
      }
      if ('halt' in answer) return this.halt(answer.halt);
      noteTextsSeen(run, answer.textsSeen);
      Object.assign(cursor, { tools: answer.tools, nextTool: 0 });
    }
  }

  private async useTools(cursor: TurnCursor): Promise<Ending | null> {
    for (;;) {
      if (this.isInterrupted()) return { move: null };
      if (this.run.inbox.reply) return this.startOver();
      const name = cursor.tools[cursor.nextTool];
      if (name === undefined) return null;
      const request = { step: this.run.lastStep, index: cursor.nextTool++ };
      const ending = await this.follow(await this.world.useTool(request, name), cursor);
      if (ending) return ending;
    }
  }

  private async follow(outcome: ToolOutcome, cursor: TurnCursor): Promise<Ending | null> {
    switch (outcome.kind) {
      case 'done':
        return null;
      case 'refused':
        cursor.tools = [];
        return null;
      case 'proposed':
        this.run.openAction = { id: outcome.actionId, turn: cursor, lapsed: false };
        return outcome.needsApproval ? askAbout(outcome.actionId) : this.settleOpenAction();
      case 'halt':
        return this.halt(outcome.halt);
      case 'wait':
        return { move: { type: 'stand_by', untilMs: outcome.untilMs, reason: PLANNER_WORDS } };
      case 'ask_staff':
        return askStaff(PLANNER_WORDS);
      case 'complete':
      case 'fail':
        // A plan never ends on top of something that it has not read.
        if (!isInboxEmpty(this.run)) return this.startOver();
        return outcome.kind === 'fail'
          ? { move: { type: 'fail', error: PLANNER_WORDS } }
          : { move: { type: 'complete', summary: PLANNER_WORDS } };
    }
  }

  /** Null once there is no action left to wait for. */
  private async settleOpenAction(): Promise<Ending | null> {
    const action = this.run.openAction;
    if (!action) return null;
    const withdraw = action.lapsed || this.run.inbox.instruction !== undefined;
    const outcome = await this.world.carryOut(action.id, withdraw);
    switch (outcome.kind) {
      case 'needs_approval':
        return askAbout(action.id);
      case 'deferred':
        return { move: { type: 'stand_by', untilMs: outcome.untilMs, reason: outcome.reason } };
      case 'held':
        return outcome.halt ? this.halt(outcome.halt) : this.startOver();
      case 'unknown':
        return askStaff(IN_DOUBT);
      case 'account_refused':
        return askStaff(ACCOUNT_REFUSED);
      case 'closed':
      case 'sent':
        if (outcome.kind === 'closed') action.turn.tools = [];
        this.run.openAction = null;
        return null;
    }
  }

  private async halt(halt: Halt): Promise<Ending> {
    await this.keeper.halt(halt);
    return { move: null };
  }

  private startOver(): Ending {
    const untilMs = this.world.nowMs();
    return { move: { type: 'stand_by', untilMs, reason: 'Something new came in mid-turn' } };
  }

  private isInterrupted(): boolean {
    return this.run.state.status !== 'Executing' || this.world.nowMs() >= this.terms.deadlineMs;
  }
}

function askAbout(actionId: string): Ending {
  return { move: { type: 'ask', request: { action_id: actionId } } };
}

function askStaff(question: RunWords): Ending {
  return { move: { type: 'ask', request: { question } } };
}

function fail(error: string): Ending {
  return { move: { type: 'fail', error } };
}
