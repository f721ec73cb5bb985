import type { OpenIntent } from '../../domain/caller-context.js';
import type { Queries } from '../database.js';
import type { ContactRef } from '../contacts/contact-lock.js';

const MOST_OPEN_INTENTS = 10;

/** The intents whose newest mention left them open, oldest first. */
export async function openIntents(db: Queries, contact: ContactRef): Promise<OpenIntent[]> {
  const newestFirst = await db.$queryRaw<OpenIntent[]>`
    SELECT intent, count(*)::int AS "attemptCount"
    FROM intent_mentions
    WHERE organization_id = ${contact.organizationId}::uuid
      AND contact_id = ${contact.contactId}::uuid
    GROUP BY intent
    HAVING (array_agg(status ORDER BY mentioned_at DESC))[1] = 'open'
    ORDER BY max(mentioned_at) DESC, intent
    LIMIT ${MOST_OPEN_INTENTS}`;
  return newestFirst.reverse();
}

/** Sets what one conversation said of intents, in place of anything stored for it before. */
export async function storeIntents(
  tx: Queries,
  { organizationId, contactId }: ContactRef,
  { source, mentionedAt }: { source: string; mentionedAt: Date },
  intents: { intent: string; status: string }[],
): Promise<void> {
  const conversation = { organizationId, contactId, source };
  await tx.intentMention.deleteMany({ where: conversation });
  await tx.intentMention.createMany({
    data: intents.map(({ intent, status }) => ({ ...conversation, intent, status, mentionedAt })),
  });
}
