import { proxyActivities } from '@temporalio/workflow';

const activities = proxyActivities<{ nothing(): Promise<void> }>({ startToCloseTimeout: '1m' });

export async function emptyWorkflow(steps: number): Promise<void> {
  for (let step = 0; step < steps; step++) await activities.nothing();
}
