import { DAY_MS, HOUR_MS } from '../../domain/durations.js';
import type { RemoveDeps } from '../archive/remove.js';
import type { Dependencies } from '../dependencies.js';
import { startErasure } from '../erasure/erasure-row.js';
import { removeUnclaimed, UNCLAIMED } from '../erasure/unclaimed-recordings.js';

/** Longer than Twilio or another platform goes on repeating itself. */
const ERASED_IDS_KEPT_MS = 30 * DAY_MS;
/** Longer than an erasure's workflow goes on trying. */
const ERASURE_OVERDUE_MS = DAY_MS;

/** For every organization, with or without `retention_days`. */
export async function sweepLeftovers(
  deps: RemoveDeps & Pick<Dependencies, 'outbox' | 'log'>,
  now: Date,
): Promise<void> {
  const { db } = deps;
  const ago = (ms: number): { lt: Date } => ({ lt: new Date(now.getTime() - ms) });

  await db.$transaction(async (tx) => {
    const overdue = await tx.erasure.updateManyAndReturn({
      where: { startedAt: ago(ERASURE_OVERDUE_MS) },
      data: { run: { increment: 1 }, startedAt: now },
    });
    for (const erasure of overdue) {
      const { id: erasureId, organizationId } = erasure;
      deps.log.warn({ organizationId, erasureId }, 'An erasure is unfinished, and starts again');
      await startErasure(tx, erasure);
    }
  });
  deps.outbox.nudge();

  await db.$executeRaw`
    DELETE FROM contact_variables WHERE (contact_id, name) IN (
      SELECT contact_id, name FROM contact_variables WHERE expires_at <= ${now} FOR UPDATE SKIP LOCKED)`;
  await db.erasedId.deleteMany({ where: { erasedAt: ago(ERASED_IDS_KEPT_MS) } });

  // A worker died between keeping a call's audio and linking it, and the call was then erased.
  const strays = await db.recording.findMany({
    where: { ...UNCLAIMED, source: 'call', imports: { none: {} }, createdAt: ago(HOUR_MS) },
    select: { id: true, organizationId: true },
  });
  for (const { id, organizationId } of strays) await removeUnclaimed(deps, organizationId, { id });
}
