import type { SearchQuery, SearchReply } from '../../domain/search/resources.js';
import type { Dependencies } from '../dependencies.js';
import { lackingVectors, requestBacklog } from './backlog.js';
import { findByKeyword } from './by-keyword.js';
import { findByMeaning } from './by-meaning.js';
import { modelUnavailable } from './embedding.js';
import { describeHits } from './results.js';
import type { Hit, Scope } from './scope.js';

export type SearchDeps = Pick<Dependencies, 'db' | 'embedder' | 'outbox'>;

export async function searchArchive(
  deps: SearchDeps,
  organizationId: string,
  { query, mode, top_k: most, contact_id: contactId, recording_id: recordingId }: SearchQuery,
): Promise<SearchReply> {
  const scope = { organizationId, contactId, recordingId };
  const hits = await (mode === 'keyword'
    ? findByKeyword(deps.db, scope, query, most)
    : searchByMeaning(deps, scope, query, most));
  return { query, mode, results: await describeHits(deps.db, organizationId, hits) };
}

async function searchByMeaning(
  deps: SearchDeps,
  scope: Scope,
  query: string,
  most: number,
): Promise<Hit[]> {
  const { organizationId } = scope;
  const [vector, lacking] = await Promise.all([
    deps.embedder.embedQuery(query).catch(modelUnavailable),
    deps.db.searchDocument.findFirst({ where: lackingVectors(deps, organizationId) }),
  ]);
  // The model works now, so what was stored without it can be caught up.
  if (lacking) await requestBacklog(deps, organizationId, `${lacking.id}-${lacking.embeddedCount}`);
  return findByMeaning(deps, scope, vector, most);
}
