import type { Contact } from '../../prisma/generated/client.js';

/** What to include of a row's contact for `contactName`. */
export const CONTACT_NAME = { select: { firstName: true, lastName: true } } as const;

export function contactName(
  contact: Pick<Contact, 'firstName' | 'lastName'> | null,
): string | null {
  return [contact?.firstName, contact?.lastName].filter(Boolean).join(' ') || null;
}
