import { invalidField, notFound } from '../../domain/errors.js';
import {
  documentTooLarge,
  MAX_DOCUMENT_BYTES,
  type DocumentInput,
  type DocumentResource,
  type DocumentSummary,
  type SavedDocument,
} from '../../domain/knowledge.js';
import { storableText } from '../../domain/storable-text.js';
import { MAX_NAME_CHARACTERS } from '../../domain/text.js';
import type { KnowledgeDocument } from '../../prisma/generated/client.js';
import { documentText, type UploadedFile } from '../../providers/documents/document-text.js';
import type { Queries } from '../database.js';
import type { Dependencies } from '../dependencies.js';
import { findPage, mapPage, type Page, type PageRequest } from '../paging.js';
import { getKnowledgeBase, LONG_TRANSACTION } from './bases.js';
import { indexDocument } from './indexing.js';
import { holdKnowledgeBases } from './links.js';

type Deps = Pick<Dependencies, 'db' | 'pdfReader'>;
type Submission = DocumentInput & { file?: UploadedFile };

interface BaseRef {
  organizationId: string;
  baseId: string;
}

export interface DocumentRef extends BaseRef {
  id: string;
}

const SUMMARY_ONLY = { content: true, words: true } as const;

export async function createDocument(
  deps: Deps,
  base: BaseRef,
  input: Submission,
): Promise<SavedDocument> {
  await getKnowledgeBase(deps.db, base.organizationId, base.baseId);
  const title = input.title ?? titleFrom(input.file);
  if (!title) throw invalidField('title', 'A document needs a title');
  const { text, warnings } = await submittedText(deps, input);
  if (!text) throw invalidField('content', 'A document needs content, or an uploaded file');

  return deps.db.$transaction(async (tx) => {
    await holdKnowledgeBases(tx, base.organizationId, [base.baseId]);
    const data = { ...base, ...text, title, description: input.description };
    const row = await tx.knowledgeDocument.create({ data, omit: SUMMARY_ONLY });
    await indexDocument(tx, { ...row, ...text });
    return { ...summarize(row), content: text.content, warnings };
  }, LONG_TRANSACTION);
}

/** Without their content, which can run to megabytes each. */
export async function listDocuments(
  db: Queries,
  base: BaseRef,
  page: PageRequest,
): Promise<Page<DocumentSummary>> {
  await getKnowledgeBase(db, base.organizationId, base.baseId);
  const documents = await findPage(page, 'newest_first', (window) =>
    db.knowledgeDocument.findMany({
      ...window,
      where: { ...window.where, ...base },
      omit: SUMMARY_ONLY,
    }),
  );
  return mapPage(documents, summarize);
}

export async function getDocument(db: Queries, ref: DocumentRef): Promise<DocumentResource> {
  const row = await db.knowledgeDocument.findUnique({ where: ref, omit: { words: true } });
  if (!row) throw notFound('document');
  return { ...summarize(row), content: row.content };
}

export async function updateDocument(
  deps: Deps,
  ref: DocumentRef,
  changes: Submission,
): Promise<SavedDocument> {
  const { text, warnings } = await submittedText(deps, changes);
  return deps.db.$transaction(async (tx) => {
    const data = { ...text, title: changes.title, description: changes.description };
    // The time is set here so that even an empty change takes the row's lock before indexing.
    await tx.knowledgeDocument.updateMany({ where: ref, data: { ...data, updatedAt: new Date() } });
    const document = await getDocument(tx, ref);
    await indexDocument(tx, { ...document, ...ref });
    return { ...document, warnings };
  }, LONG_TRANSACTION);
}

export async function deleteDocument(db: Queries, ref: DocumentRef): Promise<void> {
  const { count } = await db.knowledgeDocument.deleteMany({ where: ref });
  if (count === 0) throw notFound('document');
}

async function submittedText(
  { pdfReader }: Deps,
  { content: typed, file, encoding }: Submission,
): Promise<{ text?: { content: string; sizeBytes: number }; warnings: string[] }> {
  if (file && typed) throw invalidField('content', 'Send content or a file, not both');
  const { text: content, warnings } = file
    ? await documentText(pdfReader, file, encoding)
    : { text: typed, warnings: [] };
  if (content === undefined) return { warnings };
  const sizeBytes = Buffer.byteLength(content);
  if (sizeBytes > MAX_DOCUMENT_BYTES) throw documentTooLarge();
  return { text: { content, sizeBytes }, warnings };
}

function titleFrom(file: UploadedFile | undefined): string {
  const name = (file?.name ?? '').normalize('NFC').replace(/\.(txt|md|markdown|pdf)$/i, '');
  return storableText(name.slice(0, MAX_NAME_CHARACTERS)).trim();
}

function summarize(row: Omit<KnowledgeDocument, 'content' | 'words'>): DocumentSummary {
  return {
    id: row.id,
    knowledge_base_id: row.baseId,
    title: row.title,
    description: row.description,
    size_bytes: row.sizeBytes,
    created_at: row.createdAt.toISOString(),
    updated_at: row.updatedAt.toISOString(),
  };
}
