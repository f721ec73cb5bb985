import { bitsOf, dot, signsOf, vectorOf } from '../../domain/search/vectors.js';
import { Prisma } from '../../prisma/generated/client.js';
import type { Dependencies } from '../dependencies.js';
import { documentsIn, type Hit, type Scope } from './scope.js';

const SHORTLIST = 300;
const SHORTLIST_PER_RESULT = 8;

/**
 * The segments nearest to `query`. Postgres shortlists them by how many of their signs differ from
 * the query's, which needs no extension, and the shortlist is scored exactly.
 */
export async function findByMeaning(
  { db, embedder }: Pick<Dependencies, 'db' | 'embedder'>,
  scope: Scope,
  query: Float32Array,
  most: number,
): Promise<Hit[]> {
  // Where the query is near zero, a sign is as good as chance and only adds noise.
  const sizes = query.map(Math.abs).sort();
  const threshold = sizes[Math.floor(0.4 * sizes.length)] ?? 0;
  const telling = bitsOf(query, (value) => Math.abs(value) >= threshold);
  const narrowed =
    scope.contactId || scope.recordingId
      ? Prisma.sql`AND document_id IN (SELECT id FROM search_documents d WHERE ${documentsIn(scope)})`
      : Prisma.empty;

  const rows = await db.$queryRaw<{ documentId: string; position: number; vector: string }[]>`
    SELECT document_id AS "documentId", position, encode(vector, 'base64') AS vector
    FROM (
      SELECT document_id, position FROM search_sketches
      WHERE organization_id = ${scope.organizationId}::uuid AND model = ${embedder.model} ${narrowed}
      ORDER BY bit_count((signs # ${signsOf(query)}::varbit) & ${telling}::varbit)
      LIMIT ${Math.max(SHORTLIST, SHORTLIST_PER_RESULT * most)}
    ) shortlist JOIN search_segments USING (document_id, position)
    ORDER BY document_id DESC, position`;
  return rows
    .map(({ documentId, position, vector }) => {
      const similarity = dot(query, vectorOf(Buffer.from(vector, 'base64')));
      return { documentId, first: position, last: position, similarity };
    })
    .sort((a, b) => b.similarity - a.similarity)
    .slice(0, most);
}
