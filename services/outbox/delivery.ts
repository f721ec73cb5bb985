import { WorkflowExecutionAlreadyStartedError, type Client } from '@temporalio/client';
import {
  CALL_WORKFLOW,
  callEventSignal,
  callStartOptions,
  type CallWorkflow,
} from '../../workflows/call/call.contract.js';
import {
  POST_CALL_WORKFLOW,
  postCallStartOptions,
  type PostCallWorkflow,
} from '../../workflows/post-call/post-call.contract.js';
import type { OutboxMessage } from './outbox.js';

/** Messages with one subject go to Temporal in the order in which they were written. */
export function subjectOf(message: OutboxMessage): string {
  return message.call.callId;
}

export async function deliver({ workflow }: Client, message: OutboxMessage): Promise<void> {
  switch (message.kind) {
    case 'call_event': {
      const options = {
        ...callStartOptions(message.call),
        // Else a late callback would open a second life for a call that is over.
        workflowIdReusePolicy: 'REJECT_DUPLICATE',
        workflowIdConflictPolicy: 'USE_EXISTING',
      } as const;
      const started = message.event
        ? workflow.signalWithStart(CALL_WORKFLOW, {
            ...options,
            signal: callEventSignal,
            signalArgs: [message.event],
          })
        : workflow.start<CallWorkflow>(CALL_WORKFLOW, options);
      await started.catch(ignoreIfOver);
      return;
    }
    case 'reprocess_call':
      // This fails while the previous run is still closing, and so is tried again.
      await workflow.start<PostCallWorkflow>(
        POST_CALL_WORKFLOW,
        postCallStartOptions(message.call),
      );
      return;
    default:
      // A newer version wrote it during a rolling upgrade, and will deliver it.
      throw new Error(`Unknown outbox message: ${(message as OutboxMessage).kind}`);
  }
}

function ignoreIfOver(error: unknown): void {
  if (!(error instanceof WorkflowExecutionAlreadyStartedError)) throw error;
}
