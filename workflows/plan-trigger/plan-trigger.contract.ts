import { searchAttributesOf } from '../search-attributes.contract.js';
import type { StartOptions } from '../start-options.contract.js';
import { MAIN_QUEUE, PRIORITY } from '../task-queues.contract.js';

/** A text or a processed call that may start a template. */
export interface Trigger {
  organizationId: string;
  contactId: string;
  templateId: string;
  kind: 'post_call' | 'new_sms';
  /** The message's or the call's id. */
  sourceId: string;
}

export const PLAN_TRIGGER_WORKFLOW = 'planTrigger';

export function triggerStartOptions(trigger: Trigger): StartOptions<Trigger> {
  return {
    workflowId: `plan-trigger-${trigger.sourceId}-${trigger.templateId}`,
    taskQueue: MAIN_QUEUE,
    args: [trigger],
    staticSummary: `Should this ${trigger.kind === 'new_sms' ? 'text' : 'call'} start a plan?`,
    typedSearchAttributes: searchAttributesOf(trigger),
    priority: { priorityKey: PRIORITY.plan, fairnessKey: trigger.organizationId },
  };
}
