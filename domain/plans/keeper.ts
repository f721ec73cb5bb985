import type { Halt } from '../outreach/send-outcome.js';
import { forbiddenIn, moveOf, type PlanCommand } from './command.js';
import { addToInbox, isFirstDelivery, type PlanRun, type PlanSignal } from './run.js';
import { transition, type Move, type RunState } from './state.js';
import type { PlanWorld } from './world.js';

const MOVE_OF_HALT: Record<Halt, Move> = {
  staff_text: { type: 'pause', by: 'staff_text' },
  opt_out: { type: 'stop', reason: 'The contact opted out' },
  contact_deleted: { type: 'stop', reason: 'The contact was deleted' },
};

/** The only writer of a plan's state. Changes take turns, and each is saved before it counts. */
export class StateKeeper {
  private queue: Promise<unknown> = Promise.resolve();

  constructor(
    readonly run: PlanRun,
    private readonly world: PlanWorld,
  ) {}

  /** Why the state forbids the command, or null. It changes nothing, so a validator may ask. */
  objection(command: PlanCommand): string | null {
    const { run } = this;
    const nowMs = this.world.nowMs();
    const allowed = transition(run.state, moveOf(command, run, nowMs), nowMs);
    return allowed ? null : forbiddenIn(run.state.status, command.kind);
  }

  /** Returns the reason if it is refused after all, as another change can get in first. */
  obey(command: PlanCommand): Promise<string | null> {
    return this.inTurn(async () => {
      const nowMs = this.world.nowMs();
      const move = moveOf(command, this.run, nowMs);
      const next = transition(this.run.state, move, nowMs);
      if (!next) return forbiddenIn(this.run.state.status, command.kind);
      const refusal = await this.commit(move, next, command);
      if (!refusal && command.kind === 'input') {
        addToInbox(this.run, { kind: 'instruction', id: command.id }, nowMs);
      }
      return refusal;
    });
  }

  async hear(signal: PlanSignal): Promise<void> {
    if (!isFirstDelivery(this.run, signal)) return;
    if (signal.kind === 'halt') await this.halt(signal.halt);
    else addToInbox(this.run, signal, this.world.nowMs());
  }

  halt(halt: Halt): Promise<void> {
    return this.move(MOVE_OF_HALT[halt]);
  }

  /** Does nothing if the state forbids the move, or is no longer `expected`. */
  move(move: Move, expected?: RunState): Promise<void> {
    return this.inTurn(async () => {
      if (expected && this.run.state !== expected) return;
      const next = transition(this.run.state, move, this.world.nowMs());
      if (next) await this.commit(move, next, null);
    });
  }

  private async commit(
    move: Move,
    state: RunState,
    command: PlanCommand | null,
  ): Promise<string | null> {
    const { run } = this;
    const version = run.version + 1;
    const inbox = move.type === 'execute' ? { ...run.inbox } : null;
    const refusal = await this.world.save({ version, state, command, inbox });
    if (refusal) return refusal;

    Object.assign(run, { version, state });
    if (move.type === 'ask') run.request = { asked: move.request, atMs: this.world.nowMs() };
    // Only now, for a pause can get in before the question about an action's fate is asked.
    if (move.type === 'ask' && 'question' in move.request) run.openAction = null;
    if (run.request && state.status === 'StandBy') {
      // Silence never approves: a draft that is left without a decision is withdrawn.
      if (run.openAction && move.type !== 'decide') run.openAction.lapsed = true;
      run.request = null;
    }
    return null;
  }

  private inTurn<T>(work: () => Promise<T>): Promise<T> {
    const result = this.queue.then(work);
    this.queue = result.catch(() => undefined);
    return result;
  }
}
