import { notFound } from '../../domain/errors.js';
import type { Queries } from '../database.js';

/** The ids without repeats. Until the commit, none of these bases can be deleted. */
export async function holdKnowledgeBases(
  tx: Queries,
  organizationId: string,
  ids: string[],
): Promise<string[]> {
  if (ids.length === 0) return [];
  const found = await tx.$queryRaw<{ id: string }[]>`
    SELECT id FROM knowledge_bases
    WHERE organization_id = ${organizationId}::uuid AND id = ANY(${ids}::uuid[])
    FOR KEY SHARE`;
  const missing = ids.find((id) => !found.some((base) => base.id === id));
  if (missing) throw notFound(`knowledge base: ${missing}`);
  return [...new Set(ids)];
}
