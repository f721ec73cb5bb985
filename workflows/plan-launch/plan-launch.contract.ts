import { searchAttributesOf } from '../search-attributes.contract.js';
import type { StartOptions } from '../start-options.contract.js';
import { MAIN_QUEUE, PRIORITY } from '../task-queues.contract.js';

export interface LaunchRef {
  organizationId: string;
  launchId: string;
}

export interface LaunchProgress {
  position: number;
  total: number;
  isOver: boolean;
}

export const PLAN_LAUNCH_WORKFLOW = 'planLaunch';

export function launchWorkflowId(launchId: string): string {
  return `plan-launch-${launchId}`;
}

export function launchStartOptions(launch: LaunchRef): StartOptions<LaunchRef> {
  return {
    workflowId: launchWorkflowId(launch.launchId),
    taskQueue: MAIN_QUEUE,
    args: [launch],
    staticSummary: 'Launch a template for many contacts',
    typedSearchAttributes: searchAttributesOf(launch),
    priority: { priorityKey: PRIORITY.bulk, fairnessKey: launch.organizationId },
  };
}
