import { numberFragments, searchWords } from '../../domain/contact-search.js';
import type { ContactChanges, NewContact } from '../../domain/contact.js';
import { invalidField, notFound } from '../../domain/errors.js';
import { requirePhoneNumber } from '../../domain/phone-number.js';
import type { Contact, ContactPhone, Prisma } from '../../prisma/generated/client.js';
import type { Database, Queries } from '../database.js';
import type { Dependencies } from '../dependencies.js';
import { defaultCountryOf } from '../organizations/organizations.js';
import { endUndialledCalls } from '../outreach/outbound-call.js';
import { findPage, type Page, type PageRequest } from '../paging.js';
import { forgetContactInPlans } from '../plans/halts.js';
import { withContactLocked } from './contact-lock.js';
import { refuseTakenNumber } from './phones.js';

export type ContactWithPhones = Contact & { phones: ContactPhone[] };

const include = {
  phones: { orderBy: [{ isPreferred: 'desc' }, { createdAt: 'asc' }, { id: 'asc' }] },
} satisfies Prisma.ContactInclude;

export async function createContact(
  db: Database,
  organizationId: string,
  input: NewContact,
): Promise<ContactWithPhones> {
  const country = await defaultCountryOf(db, organizationId);
  const seen = new Set<string>();
  const phones = (input.phones ?? []).map((phone, index) => {
    const path = `phones.${index}.phone_number`;
    const phoneNumber = requirePhoneNumber(phone.phone_number, country, path);
    if (seen.has(phoneNumber)) throw invalidField(path, 'This phone number is listed twice');
    seen.add(phoneNumber);
    return { organizationId, phoneNumber, label: phone.label, isPreferred: phone.is_preferred };
  });
  return db.contact
    .create({
      data: { organizationId, ...toColumns(input), phones: { createMany: { data: phones } } },
      include,
    })
    .catch(refuseTakenNumber('phones'));
}

export async function listContacts(
  db: Queries,
  organizationId: string,
  { q }: { q?: string },
  page: PageRequest,
): Promise<Page<ContactWithPhones>> {
  const filter = q ? matching(q, organizationId, await defaultCountryOf(db, organizationId)) : {};
  return findPage(page, 'newest_first', (window) =>
    db.contact.findMany({
      ...window,
      where: { organizationId, AND: [window.where, filter] },
      include,
    }),
  );
}

export async function getContact(
  db: Queries,
  organizationId: string,
  id: string,
): Promise<ContactWithPhones> {
  const contact = await db.contact.findUnique({ where: { id, organizationId }, include });
  if (!contact) throw notFound('contact');
  return contact;
}

export async function updateContact(
  db: Queries,
  organizationId: string,
  id: string,
  changes: ContactChanges,
): Promise<ContactWithPhones> {
  await db.contact.updateMany({ where: { id, organizationId }, data: toColumns(changes) });
  return getContact(db, organizationId, id);
}

export async function deleteContact(
  { db, outbox }: Pick<Dependencies, 'db' | 'outbox'>,
  organizationId: string,
  id: string,
): Promise<void> {
  await withContactLocked(db, organizationId, id, async (tx) => {
    await forgetContactInPlans(tx, { organizationId, contactId: id });
    await endUndialledCalls(
      tx,
      { organizationId, contactId: id },
      'canceled',
      'The contact was deleted',
    );
    await tx.contact.deleteMany({ where: { id, organizationId } });
  });
  outbox.nudge();
}

function toColumns(
  fields: ContactChanges,
): Partial<Pick<Contact, 'firstName' | 'lastName' | 'email' | 'timeZone'>> {
  return {
    firstName: fields.first_name,
    lastName: fields.last_name,
    email: fields.email,
    timeZone: fields.time_zone,
  };
}

/** The whole query is a number, or each of its words is in a name or a number. */
function matching(
  query: string,
  organizationId: string,
  country: string,
): Prisma.ContactWhereInput {
  const byNumber = (text: string): Prisma.ContactWhereInput[] => {
    const OR = numberFragments(text, country).map((contains) => ({ phoneNumber: { contains } }));
    return OR.length > 0 ? [{ phones: { some: { organizationId, OR } } }] : [];
  };
  const byName = (word: string): Prisma.ContactWhereInput[] => {
    // Prisma passes LIKE's wildcards on as they are.
    const match = { contains: word.replace(/[\\%_]/g, '\\$&'), mode: 'insensitive' } as const;
    return [{ firstName: match }, { lastName: match }];
  };
  const wholeNumber = byNumber(query);
  // The groups of one number must not match one by one, in any order and across phones.
  if (wholeNumber.length > 0) return { OR: [...wholeNumber, ...byName(query)] };
  return { AND: searchWords(query).map((word) => ({ OR: [...byName(word), ...byNumber(word)] })) };
}
