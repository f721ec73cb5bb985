import type { Priority, SearchAttributePair } from '@temporalio/common';

/** How a workflow is started, alike from a client and from a parent workflow. */
export interface StartOptions<Input> {
  workflowId: string;
  taskQueue: string;
  args: [Input];
  staticSummary: string;
  typedSearchAttributes: SearchAttributePair[];
  priority: Priority;
}
