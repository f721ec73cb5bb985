import { notFound, Refusal } from '../../domain/errors.js';
import type { NewOwnedNumber, OwnedNumberChanges } from '../../domain/owned-number.js';
import { requirePhoneNumber } from '../../domain/phone-number.js';
import { Prisma, type PhoneNumber } from '../../prisma/generated/client.js';
import { getAgent } from '../agents/agents.js';
import { isUniqueViolation, type Queries } from '../database.js';
import { defaultCountryOf } from '../organizations/organizations.js';
import { findPage, type Page, type PageRequest } from '../paging.js';

export async function createPhoneNumber(
  db: Queries,
  organizationId: string,
  { phone_number: typed, agent_id: agentId }: NewOwnedNumber,
): Promise<PhoneNumber> {
  const phoneNumber = await readNumber(db, organizationId, typed);
  if (agentId) await getAgent(db, organizationId, agentId);
  return db.phoneNumber
    .create({ data: { organizationId, phoneNumber, agentId } })
    .catch(refuseWrite);
}

/** For a super-admin, who names the organization. */
export async function assignPhoneNumber(
  db: Queries,
  organizationId: string,
  typed: string,
): Promise<PhoneNumber> {
  if (!(await db.organization.count({ where: { id: organizationId } }))) {
    throw notFound('organization');
  }
  return createPhoneNumber(db, organizationId, { phone_number: typed });
}

export function listPhoneNumbers(
  db: Queries,
  organizationId: string,
  page: PageRequest,
): Promise<Page<PhoneNumber>> {
  return findPage(page, 'newest_first', (window) =>
    db.phoneNumber.findMany({ ...window, where: { ...window.where, organizationId } }),
  );
}

export async function getPhoneNumber(
  db: Queries,
  organizationId: string,
  id: string,
): Promise<PhoneNumber> {
  const number = await db.phoneNumber.findUnique({ where: { id, organizationId } });
  if (!number) throw notFound('phone number');
  return number;
}

export async function updatePhoneNumber(
  db: Queries,
  organizationId: string,
  id: string,
  { phone_number: typed, agent_id: agentId }: OwnedNumberChanges,
): Promise<PhoneNumber> {
  const phoneNumber = typed === undefined ? undefined : await readNumber(db, organizationId, typed);
  if (agentId) await getAgent(db, organizationId, agentId);
  await db.phoneNumber
    .updateMany({ where: { id, organizationId }, data: { phoneNumber, agentId } })
    .catch(refuseWrite);
  return getPhoneNumber(db, organizationId, id);
}

export async function deletePhoneNumber(
  db: Queries,
  organizationId: string,
  id: string,
): Promise<void> {
  const { count } = await db.phoneNumber.deleteMany({ where: { id, organizationId } });
  if (count === 0) throw notFound('phone number');
}

export async function readNumber(
  db: Queries,
  organizationId: string,
  typed: string,
): Promise<string> {
  return requirePhoneNumber(typed, await defaultCountryOf(db, organizationId), 'phone_number');
}

function refuseWrite(error: unknown): never {
  if (isUniqueViolation(error)) {
    const message = 'This phone number is already registered on this server';
    throw new Refusal('conflict', 'phone_number_taken', message, [
      { path: 'phone_number', message },
    ]);
  }
  const agentWasDeleted =
    error instanceof Prisma.PrismaClientKnownRequestError && error.code === 'P2003';
  throw agentWasDeleted ? notFound('agent') : error;
}
