import { setCurrentDetails, setHandler } from '@temporalio/workflow';
import type { SearchActivities } from '../../activities/search.js';
import { step, THROUGH_AN_OUTAGE } from '../activity-steps.js';
import {
  backlogStatusQuery,
  type BacklogInput,
  type BacklogStatus,
} from './index-backlog.contract.js';

/** Each try goes on where the last one stopped. */
const RESUMABLE = { ...THROUGH_AN_OUTAGE, startToCloseTimeout: '12h' } as const;
const searchStep = step<SearchActivities>();
const indexKeywords = searchStep('indexBacklogKeywords', 'Index the keywords', RESUMABLE);
const embed = searchStep('embedBacklog', 'Make the missing vectors', RESUMABLE);

/** Indexes what an earlier release stored, and what was stored while the model was missing. */
export async function indexBacklog({ organizationId }: BacklogInput): Promise<void> {
  const status: BacklogStatus = { stage: 'keywords' };
  setHandler(backlogStatusQuery, () => status);

  setCurrentDetails('Indexing keywords');
  await indexKeywords(organizationId);
  status.stage = 'vectors';
  setCurrentDetails('Keywords can be searched. Making vectors');
  await embed(organizationId);
  status.stage = 'done';
  setCurrentDetails('Everything can be searched');
}
