import { cancellationSignal } from '@temporalio/activity';
import type { Dependencies } from '../services/dependencies.js';
import { embedBacklog, indexBacklogKeywords } from '../services/search/backlog.js';

export interface SearchActivities {
  indexBacklogKeywords(organizationId: string): Promise<void>;
  embedBacklog(organizationId: string): Promise<void>;
}

export function createSearchActivities(deps: Dependencies): SearchActivities {
  return {
    indexBacklogKeywords: (id) => indexBacklogKeywords(deps, id, cancellationSignal()),
    embedBacklog: (id) => embedBacklog(deps, id, cancellationSignal()),
  };
}
