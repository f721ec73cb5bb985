import { setCurrentDetails, type ActivityOptions } from '@temporalio/workflow';
import type { PostCallActivities } from '../../activities/post-call.js';
import type { CallRef } from '../../domain/call.js';
import { step } from '../activity-steps.js';
import { POST_CALL_STEPS, type PostCallStep, type StepState } from './post-call.contract.js';

const STEP_NAMES = Object.keys(POST_CALL_STEPS) as PostCallStep[];

/** Runs the post-call steps, and keeps the list of them that the Temporal UI shows. */
export class StepProgress {
  readonly states = Object.fromEntries(STEP_NAMES.map((name) => [name, 'waiting'])) as Record<
    PostCallStep,
    StepState
  >;
  currentTitle = '';

  constructor(private readonly call: CallRef) {}

  async run(name: PostCallStep, options: ActivityOptions): Promise<void> {
    this.currentTitle = POST_CALL_STEPS[name];
    this.show(name, 'running');
    try {
      await step<PostCallActivities>()(name, this.currentTitle, options)(this.call);
      this.show(name, 'done');
    } catch (error) {
      this.show(name, 'failed');
      throw error;
    }
  }

  private show(changed: PostCallStep, state: StepState): void {
    this.states[changed] = state;
    const lines = STEP_NAMES.map((name) => `1. ${POST_CALL_STEPS[name]}: **${this.states[name]}**`);
    setCurrentDetails(lines.join('\n'));
  }
}
