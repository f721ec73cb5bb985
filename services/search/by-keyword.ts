import {
  keywordForm,
  matchesIn,
  unquoted,
  type KeywordBlock,
} from '../../domain/search/keywords.js';
import type { Queries } from '../database.js';
import { documentsIn, type Hit, type Scope } from './scope.js';

/** The newest documents first, and each from its start. */
export async function findByKeyword(
  db: Queries,
  scope: Scope,
  query: string,
  most: number,
): Promise<Hit[]> {
  const form = keywordForm(unquoted(query));
  if (!form) return [];
  // A block can match in its overlap alone, but then the next block has that match as its own.
  const blocks = await db.$queryRaw<(KeywordBlock & { documentId: string })[]>`
    SELECT d.id AS "documentId", b.position, b.words, b.ends, b.size
    FROM search_documents d JOIN search_blocks b ON b.document_id = d.id
    WHERE ${documentsIn(scope)} AND strpos(b.words, ${form}) > 0
    ORDER BY d.stored_at DESC, d.id DESC, b.position LIMIT ${2 * most}`;
  return blocks
    .flatMap(({ documentId, ...block }) =>
      matchesIn(block, form).map((span) => ({ documentId, ...span, similarity: null })),
    )
    .slice(0, most);
}
