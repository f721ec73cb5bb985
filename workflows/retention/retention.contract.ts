import { defineQuery } from '@temporalio/workflow';

export const RETENTION_WORKFLOW = 'retention';
/** Temporal adds the time to it for the id of each run. */
export const RETENTION_SCHEDULE_ID = 'retention';

export interface RetentionStatus {
  callsErased: number;
}
export const retentionStatusQuery = defineQuery<RetentionStatus>('status');
