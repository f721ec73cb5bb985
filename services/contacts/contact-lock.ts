import { notFound } from '../../domain/errors.js';
import type { Database, Queries } from '../database.js';

export async function requireContact(
  db: Queries,
  organizationId: string,
  id: string,
): Promise<void> {
  if ((await db.contact.count({ where: { id, organizationId } })) === 0) throw notFound('contact');
}

/** Runs `work` in a transaction during which no one else edits or deletes the contact. */
export function withContactLocked<T>(
  db: Database,
  organizationId: string,
  id: string,
  work: (tx: Queries) => Promise<T>,
): Promise<T> {
  return db.$transaction(async (tx) => {
    // NO KEY, so that an incoming call can still be linked to the contact without waiting.
    const rows = await tx.$queryRaw<unknown[]>`
      SELECT 1 FROM contacts
      WHERE id = ${id}::uuid AND organization_id = ${organizationId}::uuid
      FOR NO KEY UPDATE`;
    if (rows.length === 0) throw notFound('contact');
    return work(tx);
  });
}
