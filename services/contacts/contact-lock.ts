import { notFound } from '../../domain/errors.js';
import type { Database, Queries } from '../database.js';

export interface ContactRef {
  organizationId: string;
  contactId: string;
}

export async function requireContact(
  db: Queries,
  organizationId: string,
  id: string,
): Promise<void> {
  if ((await db.contact.count({ where: { id, organizationId } })) === 0) throw notFound('contact');
}

/** Holds the contact's other writers back until the commit. False if the contact is gone. */
export async function lockContact(tx: Queries, contact: ContactRef): Promise<boolean> {
  // NO KEY, so that an incoming call can still be linked to the contact without waiting.
  const rows = await tx.$queryRaw<unknown[]>`
    SELECT 1 FROM contacts
    WHERE id = ${contact.contactId}::uuid AND organization_id = ${contact.organizationId}::uuid
    FOR NO KEY UPDATE`;
  return rows.length > 0;
}

/** Runs `work` in a transaction during which no one else edits or deletes the contact. */
export function withContactLocked<T>(
  db: Database,
  organizationId: string,
  id: string,
  work: (tx: Queries) => Promise<T>,
): Promise<T> {
  return db.$transaction(async (tx) => {
    if (!(await lockContact(tx, { organizationId, contactId: id }))) throw notFound('contact');
    return work(tx);
  });
}
