import { setTimeout as sleep } from 'node:timers/promises';
import { ScheduleAlreadyRunning, type Client } from '@temporalio/client';
import { HOUR_MS } from '../../domain/durations.js';
import {
  RETENTION_SCHEDULE_ID,
  RETENTION_WORKFLOW,
} from '../../workflows/retention/retention.contract.js';
import { MAIN_QUEUE } from '../../workflows/task-queues.contract.js';
import type { Dependencies } from '../dependencies.js';

const RETRY_MS = 30_000;

/**
 * Makes the schedule, and makes it again if Temporal loses its data. One that is there stays as its
 * operator has set it.
 */
export async function keepRetentionScheduled(
  { temporal, log }: Pick<Dependencies, 'temporal' | 'log'>,
  signal: AbortSignal,
): Promise<void> {
  for (let failures = 0; !signal.aborted;) {
    try {
      await temporal.withAbortSignal(signal, () => createSchedule(temporal));
      failures = 0;
    } catch (error) {
      failures = error instanceof ScheduleAlreadyRunning ? 0 : failures + 1;
      if (failures === 2) log.warn({ err: error }, 'Retention cannot be scheduled');
    }
    await sleep(failures > 0 ? RETRY_MS : HOUR_MS, undefined, { signal }).catch(() => undefined);
  }
}

function createSchedule(temporal: Client): Promise<unknown> {
  return temporal.schedule.create({
    scheduleId: RETENTION_SCHEDULE_ID,
    spec: { intervals: [{ every: '1h' }], jitter: '10m' },
    // One sweep does the work of all that an outage has missed.
    policies: { overlap: 'SKIP', catchupWindow: '1h' },
    action: {
      type: 'startWorkflow',
      workflowType: RETENTION_WORKFLOW,
      workflowId: RETENTION_SCHEDULE_ID,
      taskQueue: MAIN_QUEUE,
      staticSummary: 'Erase what is past its time',
    },
  });
}
