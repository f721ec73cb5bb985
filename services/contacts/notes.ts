import { notFound } from '../../domain/errors.js';
import type { NewNote, NoteArea, NoteChanges } from '../../domain/note.js';
import type { Note, Prisma } from '../../prisma/generated/client.js';
import type { Database, Queries } from '../database.js';
import { findPage, type Page, type PageRequest } from '../paging.js';
import { requireContact, withContactLocked } from './contact-lock.js';

export interface NoteFilter {
  contactId: string;
  area?: NoteArea;
  includeHistory?: boolean;
}

/** Notes that have been neither replaced nor outlived. */
function currentNotes(now: Date): Prisma.NoteWhereInput {
  return { replacedAt: null, OR: [{ expiresAt: null }, { expiresAt: { gt: now } }] };
}

export async function listNotes(
  db: Queries,
  organizationId: string,
  { contactId, area, includeHistory }: NoteFilter,
  page: PageRequest,
): Promise<Page<Note>> {
  await requireContact(db, organizationId, contactId);
  const where = {
    ...(includeHistory ? {} : currentNotes(new Date())),
    organizationId,
    contactId,
    area,
  };
  return findPage(page, 'oldest_first', (window) =>
    db.note.findMany({ ...window, where: { ...window.where, ...where } }),
  );
}

export function addNote(
  db: Database,
  organizationId: string,
  contactId: string,
  { area, content }: NewNote,
): Promise<Note> {
  return withContactLocked(db, organizationId, contactId, (tx) =>
    tx.note.create({ data: { organizationId, contactId, area, content } }),
  );
}

export function updateNote(
  db: Database,
  organizationId: string,
  { contactId, id }: { contactId: string; id: string },
  changes: NoteChanges,
): Promise<Note> {
  return withContactLocked(db, organizationId, contactId, async (tx) => {
    const where = { id, organizationId, contactId };
    const note = await tx.note.findUnique({ where });
    if (!note) throw notFound('note');
    const { area = note.area, content = note.content } = changes;
    if (area === note.area && content === note.content) return note;
    // The caller's words no longer back it. The dedupe key stays, so that reprocessing the call
    // does not bring the old wording back.
    return tx.note.update({ where, data: { area, content, quote: null } });
  });
}

export function deleteNote(
  db: Database,
  organizationId: string,
  { contactId, id }: { contactId: string; id: string },
): Promise<void> {
  return withContactLocked(db, organizationId, contactId, async (tx) => {
    const { count } = await tx.note.deleteMany({ where: { id, organizationId, contactId } });
    if (count === 0) throw notFound('note');
  });
}
