import { createHash } from 'node:crypto';
import { plainWords, SpokenWords } from '../../domain/spoken-words.js';
import type { Note, Prisma } from '../../prisma/generated/client.js';
import type { ContactRef } from '../contacts/contact-lock.js';
import type { Queries } from '../database.js';

const DAY_MS = 86_400_000;

export interface NewFact {
  content: string;
  quote: string | null;
  replacesNoteId: string | null;
  ttlDays: number | null;
}

/** The call on which facts were learned, and when that was. */
export interface FactSource {
  callId: string | null;
  at: Date;
}

/** The newest facts that are neither replaced nor expired, oldest first. */
export async function currentFacts(
  db: Queries,
  { organizationId, contactId }: ContactRef,
  limit: number,
): Promise<Pick<Note, 'id' | 'content' | 'createdAt'>[]> {
  const newestFirst = await db.note.findMany({
    where: {
      organizationId,
      contactId,
      area: 'memory',
      replacedAt: null,
      OR: [{ expiresAt: null }, { expiresAt: { gt: new Date() } }],
    },
    select: { id: true, content: true, createdAt: true },
    orderBy: [{ createdAt: 'desc' }, { id: 'desc' }],
    take: limit,
  });
  return newestFirst.reverse();
}

/** Stores each fact once, however often it is said or extracted. Needs `lockContact`. */
export async function storeFacts(
  tx: Queries,
  { organizationId, contactId }: ContactRef,
  source: FactSource,
  facts: NewFact[],
): Promise<void> {
  if (facts.length === 0) return;
  const contact = { organizationId, contactId };
  const notes = await tx.note.findMany({ where: { ...contact, area: 'memory' } });
  const fromSameCall = notes.filter((note) => source.callId && note.sourceCallId === source.callId);

  for (const fact of facts) {
    if (fromSameCall.some((note) => isSameFinding(note, fact))) continue;
    const dedupeKey = factKey(fact.content);
    const expiresAt = fact.ttlDays ? new Date(source.at.getTime() + fact.ttlDays * DAY_MS) : null;
    const standing = notes.filter((note) => !note.replacedAt);
    const twin = standing.find(
      (note) => note.dedupeKey === dedupeKey || factKey(note.content) === dedupeKey,
    );
    const stored = twin
      ? await extendLife(tx, twin, expiresAt)
      : await tx.note.create({
          data: {
            ...contact,
            area: 'memory',
            content: fact.content,
            quote: fact.quote,
            sourceCallId: source.callId,
            createdAt: source.at,
            dedupeKey,
            expiresAt,
          },
        });
    if (!twin) notes.push(stored);

    const rival = standing.find((note) => note.id === fact.replacesNoteId && note !== twin);
    if (!rival) continue;
    // A call that is processed late must not undo what a later call said.
    const [loser, winner] = rival.createdAt <= source.at ? [rival, stored] : [stored, rival];
    const replacement = { replacedById: winner.id, replacedAt: new Date(), dedupeKey: null };
    await updateNote(tx, loser, replacement);
  }
}

/** A second extraction may word a fact anew, but it rests on the same words of the caller. */
function isSameFinding(note: Note, fact: NewFact): boolean {
  const key = factKey(fact.content);
  if (note.dedupeKey === key || factKey(note.content) === key) return true;
  if (!note.quote || !fact.quote) return false;
  return (
    new SpokenWords(note.quote).includes(fact.quote) ||
    new SpokenWords(fact.quote).includes(note.quote)
  );
}

async function extendLife(tx: Queries, note: Note, expiresAt: Date | null): Promise<Note> {
  const lastsLonger = note.expiresAt && (!expiresAt || expiresAt > note.expiresAt);
  if (lastsLonger) await updateNote(tx, note, { expiresAt });
  return note;
}

async function updateNote(
  tx: Queries,
  note: Note,
  data: Prisma.NoteUncheckedUpdateInput & Partial<Note>,
): Promise<void> {
  await tx.note.update({ where: { id: note.id, organizationId: note.organizationId }, data });
  Object.assign(note, data);
}

function factKey(content: string): string {
  return `fact:${createHash('sha256').update(plainWords(content)).digest('base64url')}`;
}
