import { callWorkflowId } from '../../workflows/call/call.contract.js';
import { outreachWorkflowId } from '../../workflows/outreach/outreach.contract.js';
import { launchWorkflowId } from '../../workflows/plan-launch/plan-launch.contract.js';
import { planWorkflowId } from '../../workflows/plan/plan.contract.js';
import { postCallWorkflowId } from '../../workflows/post-call/post-call.contract.js';
import type { Queries } from '../database.js';

/** A row that only a running workflow can bring to its end. */
export interface UnfinishedWork {
  kind: 'plan' | 'launch' | 'call' | 'outreach';
  organizationId: string;
  id: string;
  /** Any one of these will do. The first is the one to report. */
  workflowIds: [string, ...string[]];
}

type Row = Omit<UnfinishedWork, 'workflowIds'> & { isOver: boolean };

/** Of every organization. It leaves out what the outbox has yet to tell Temporal of. */
export async function listUnfinishedWork(db: Queries, before: Date): Promise<UnfinishedWork[]> {
  const rows = await db.$queryRaw<Row[]>`
    SELECT kind, organization_id AS "organizationId", id, is_over AS "isOver"
    FROM (
      SELECT 'plan' AS kind, organization_id, id, created_at, false AS is_over
        FROM plans WHERE ended_at IS NULL
      UNION ALL SELECT 'launch', organization_id, id, created_at, false
        FROM plan_launches WHERE position < total AND canceled_at IS NULL
      UNION ALL SELECT 'call', organization_id, id, created_at, ended_at IS NOT NULL
        FROM calls WHERE processing_status = 'pending' AND call_sid IS NOT NULL
          AND organization_id = ANY (ARRAY(SELECT id FROM organizations))
      UNION ALL SELECT 'outreach', organization_id, id, created_at, false
        FROM actions WHERE plan_id IS NULL AND status IN ('approved', 'sending')
    ) work
    WHERE created_at < ${before} AND id::text NOT IN (
      SELECT subject FROM outbox, unnest(ARRAY[
        message #>> '{call,callId}', message #>> '{plan,planId}',
        message #>> '{launch,launchId}', message #>> '{action,actionId}']) subject
      WHERE subject IS NOT NULL)`;
  return rows.map(({ isOver, ...work }) => ({ ...work, workflowIds: workflowIdsOf(work, isOver) }));
}

function workflowIdsOf(
  { kind, id }: Omit<Row, 'isOver'>,
  isOver: boolean,
): UnfinishedWork['workflowIds'] {
  switch (kind) {
    case 'plan':
      return [planWorkflowId(id)];
    case 'launch':
      return [launchWorkflowId(id)];
    case 'outreach':
      return [outreachWorkflowId(id)];
    case 'call':
      // A call is stored as ended a moment before its workflow starts the work after it.
      return isOver ? [postCallWorkflowId(id), callWorkflowId(id)] : [callWorkflowId(id)];
  }
}
