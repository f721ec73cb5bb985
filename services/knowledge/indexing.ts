import { passagesOf } from '../../domain/knowledge-passages.js';
import { searchWords } from '../../domain/knowledge-words.js';
import type { KnowledgeDocument } from '../../prisma/generated/client.js';
import type { Queries } from '../database.js';

/** Few enough that preparing them does not hold up the audio of live calls. */
const PASSAGES_PER_INSERT = 40;
/** More than a language has in use. Words past it are still found when they are spelt right. */
const MAX_VOCABULARY = 50_000;

type Indexed = Pick<
  KnowledgeDocument,
  'id' | 'organizationId' | 'title' | 'description' | 'content'
>;

/** Replaces the document's passages. Call it in the transaction that wrote the document. */
export async function indexDocument(tx: Queries, document: Indexed): Promise<void> {
  const { id, organizationId, title, description, content } = document;
  const vocabulary = new Set<string>();
  const wordsOf = (text: string): string => {
    const words = searchWords(text);
    for (const word of words) {
      if (vocabulary.size < MAX_VOCABULARY && /^\D{3,}$/.test(word)) vocabulary.add(word);
    }
    return words.join(' ');
  };
  const subject = wordsOf(`${title} ${description ?? ''}`);

  await tx.knowledgePassage.deleteMany({ where: { documentId: id } });
  let passageCount = 0;
  for (const texts of inBatches(passagesOf(content))) {
    await tx.$executeRaw`
      INSERT INTO knowledge_passages (document_id, position, text, search)
      SELECT ${id}::uuid, ${passageCount}::int + place, text,
        setweight(to_tsvector('english', words) || to_tsvector('spanish', words), 'A') || subject
      FROM unnest(${texts}::text[], ${texts.map(wordsOf)}::text[])
          WITH ORDINALITY AS passage (text, words, place),
        (SELECT to_tsvector('english', ${subject}) || to_tsvector('spanish', ${subject}) AS subject) once`;
    passageCount += texts.length;
  }
  await tx.$executeRaw`
    UPDATE knowledge_documents
    SET words = string_to_array(${[...vocabulary].join(' ')}, ' '), passage_count = ${passageCount}
    WHERE id = ${id}::uuid AND organization_id = ${organizationId}::uuid`;
}

function* inBatches(passages: Iterable<string>): Generator<string[]> {
  const batch: string[] = [];
  for (const passage of passages) {
    if (batch.push(passage) === PASSAGES_PER_INSERT) yield batch.splice(0);
  }
  if (batch.length > 0) yield batch;
}
