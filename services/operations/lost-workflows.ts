import { WorkflowNotFoundError, type Client } from '@temporalio/client';
import { MAIN_QUEUE } from '../../workflows/task-queues.contract.js';
import type { Dependencies } from '../dependencies.js';
import { listUnfinishedWork, type UnfinishedWork } from './unfinished-work.js';

/** Time for the workflow that has placed a call to start the call's own. */
const STARTS_WITHIN_MS = 60_000;
const ANSWER_WITHIN_MS = 10_000;
const ASKED_AT_ONCE = 20;

export interface LostWork extends UnfinishedWork {
  /** `missing`, or how Temporal says that the workflow ended, such as `terminated`. */
  fate: string;
}

/** Work that Postgres holds as unfinished and that no workflow is running for. Changes nothing. */
export async function findLostWork(
  { db, temporal }: Pick<Dependencies, 'db' | 'temporal'>,
  now: Date,
): Promise<LostWork[]> {
  const before = new Date(now.getTime() - STARTS_WITHIN_MS);
  const unfinished = await listUnfinishedWork(db, before);
  if (unfinished.length === 0) return [];

  // The list is cheap but lags, so it only clears. Whatever is left is asked for by id.
  const running = await listRunning(temporal);
  const suspects = unfinished.filter((work) => !work.workflowIds.some((id) => running.has(id)));
  const lost: LostWork[] = [];
  for (let at = 0; at < suspects.length; at += ASKED_AT_ONCE) {
    const batch = suspects.slice(at, at + ASKED_AT_ONCE);
    lost.push(...(await Promise.all(batch.map((work) => ifLost(temporal, work)))).flat());
  }
  if (lost.length === 0) return [];

  // A workflow that has simply finished meanwhile has stored that first.
  const still = new Set((await listUnfinishedWork(db, before)).map((work) => work.workflowIds[0]));
  return lost.filter((work) => still.has(work.workflowIds[0]));
}

async function listRunning(temporal: Client): Promise<Set<string>> {
  const query = `TaskQueue = '${MAIN_QUEUE}' AND ExecutionStatus = 'Running'`;
  const ids = new Set<string>();
  for await (const { workflowId } of temporal.workflow.list({ query })) ids.add(workflowId);
  return ids;
}

async function ifLost(temporal: Client, work: UnfinishedWork): Promise<LostWork[]> {
  let fate = 'missing';
  // In the order in which they run, or one could hand over to the next between the two questions.
  for (const id of work.workflowIds.toReversed()) {
    fate = await fateOf(temporal, id);
    if (fate === 'running' || fate === 'continued_as_new') return [];
  }
  return [{ ...work, fate }];
}

async function fateOf(temporal: Client, workflowId: string): Promise<string> {
  try {
    const { status } = await temporal.withDeadline(Date.now() + ANSWER_WITHIN_MS, () =>
      temporal.workflow.getHandle(workflowId).describe(),
    );
    return status.name.toLowerCase();
  } catch (error) {
    if (error instanceof WorkflowNotFoundError) return 'missing';
    throw error;
  }
}
