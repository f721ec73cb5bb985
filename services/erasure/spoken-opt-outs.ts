import { saysToStopContact } from '../../domain/guards/opt-out-words.js';
import { remoteNumberOf } from '../calls/call-row.js';
import type { Queries } from '../database.js';
import { recordOptOut } from '../outreach/opt-outs.js';

/**
 * Whoever asks to be erased has often just asked not to be called. The work after the call would
 * have found that, so where it has not run, plain rules read the turns before they go.
 */
export async function keepSpokenOptOuts(
  tx: Queries,
  organizationId: string,
  callIds: string[],
): Promise<void> {
  const unread = await tx.call.findMany({
    where: { organizationId, id: { in: callIds }, processingStatus: { not: 'done' } },
    include: { turns: { where: { role: 'caller' }, select: { text: true } } },
    omit: { transcript: true },
  });
  for (const call of unread) {
    const phoneNumber = remoteNumberOf(call);
    if (!phoneNumber || !call.turns.some(({ text }) => saysToStopContact(text))) continue;
    await recordOptOut(tx, { organizationId, phoneNumber }, 'call', call.endedAt ?? call.createdAt);
  }
}
