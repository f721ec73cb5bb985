import { DAY_MS } from '../../domain/durations.js';
import type { Queries } from '../database.js';
import type { Dependencies } from '../dependencies.js';
import { deleteEndedCalls } from '../erasure/delete-calls.js';
import { openErasure } from '../erasure/erasure-row.js';

const CALLS_AT_ONCE = 100;
const EXTERNAL_CALLS_AT_ONCE = 10_000;

export interface ExpiredBatch {
  calls: number;
  hasMore: boolean;
}

/** Erases the oldest of each organization's calls that are past its `retention_days`. */
export async function eraseOldCalls(
  { db, outbox }: Pick<Dependencies, 'db' | 'outbox'>,
  now: Date,
): Promise<ExpiredBatch> {
  const total = { calls: 0, hasMore: false };
  const organizations = await db.organization.findMany({
    where: { retentionDays: { not: null } },
    select: { id: true, retentionDays: true },
  });
  for (const { id, retentionDays } of organizations) {
    if (!retentionDays) continue;
    const before = new Date(now.getTime() - retentionDays * DAY_MS);
    const calls = await db.$transaction((tx) => eraseBatch(tx, id, before), { timeout: 45_000 });
    const externalCalls = await db.$executeRaw`
      DELETE FROM external_calls WHERE organization_id = ${id}::uuid AND call_id IN (
        SELECT call_id FROM external_calls WHERE organization_id = ${id}::uuid AND started_at < ${before}
        LIMIT ${EXTERNAL_CALLS_AT_ONCE} FOR UPDATE SKIP LOCKED)`;
    total.calls += calls;
    total.hasMore ||= calls === CALLS_AT_ONCE || externalCalls === EXTERNAL_CALLS_AT_ONCE;
  }
  outbox.nudge();
  return total;
}

async function eraseBatch(tx: Queries, organizationId: string, before: Date): Promise<number> {
  const calls = await tx.call.findMany({
    // A scheduled call may wait for longer than calls are kept.
    where: { organizationId, createdAt: { lt: before }, status: { not: 'scheduled' } },
    orderBy: [{ createdAt: 'asc' }, { id: 'asc' }],
    take: CALLS_AT_ONCE,
    select: { id: true, contactId: true },
  });
  if (calls.length === 0) return 0;
  const ids = calls.map(({ id }) => id);
  const contactIds = calls.flatMap(({ contactId }) => contactId ?? []);
  await tx.$executeRaw`
    SELECT FROM contacts WHERE id = ANY (${contactIds}::uuid[]) ORDER BY id FOR NO KEY UPDATE`;
  await forgetWords(tx, organizationId, ids, contactIds);
  await openErasure(tx, organizationId, await deleteEndedCalls(tx, organizationId, ids));
  return calls.length;
}

/** A fact outlives its call. The call's summary and the caller's own words do not. */
async function forgetWords(
  tx: Queries,
  organizationId: string,
  callIds: string[],
  contactIds: string[],
): Promise<void> {
  const where = { organizationId, contactId: { in: contactIds }, sourceCallId: { in: callIds } };
  await tx.note.deleteMany({ where: { ...where, area: 'call_annotation' } });
  await tx.note.updateMany({ where, data: { quote: null } });
  await tx.withdrawnNote.updateMany({ where, data: { quote: null } });
  await tx.$executeRaw`
    UPDATE plan_events SET summary = split_part(summary, ':', 1)
    WHERE organization_id = ${organizationId}::uuid AND kind = 'call'
      AND data ->> 'call_id' = ANY (${callIds}::text[])
      AND plan_id IN (SELECT id FROM plans WHERE contact_id = ANY (${contactIds}::uuid[]))`;
}
