import type { Span } from '../../domain/search/keywords.js';
import { Prisma } from '../../prisma/generated/client.js';

export interface Scope {
  organizationId: string;
  contactId?: string;
  recordingId?: string;
}

export interface Hit extends Span {
  documentId: string;
  similarity: number | null;
}

/** The condition on `search_documents d`. */
export function documentsIn({ organizationId, contactId, recordingId }: Scope): Prisma.Sql {
  const conditions = [Prisma.sql`d.organization_id = ${organizationId}::uuid`];
  if (recordingId) conditions.push(Prisma.sql`d.recording_id = ${recordingId}::uuid`);
  if (contactId) {
    conditions.push(Prisma.sql`(
      d.recording_id IN (SELECT id FROM recordings WHERE contact_id = ${contactId}::uuid)
      OR d.recording_id IN (SELECT recording_id FROM calls WHERE contact_id = ${contactId}::uuid)
      OR d.call_id IN (SELECT id FROM calls WHERE contact_id = ${contactId}::uuid))`);
  }
  return Prisma.join(conditions, ' AND ');
}
