import { Refusal } from '../../domain/errors.js';
import { startConditionPrompt } from '../../domain/prompts/start-condition.js';
import type { Trigger } from '../../workflows/plan-trigger/plan-trigger.contract.js';
import type { Queries } from '../database.js';
import type { Dependencies } from '../dependencies.js';
import { derivedId } from '../derived-id.js';
import { enqueue } from '../outbox/outbox.js';
import { enroll, findConflict } from './launch.js';
import { definitionOf } from './plan-row.js';

const MAX_TRANSCRIPT_CHARACTERS = 60_000;

/** Has every active template with this trigger consider the text or call. */
export async function fireTrigger(tx: Queries, source: Omit<Trigger, 'templateId'>): Promise<void> {
  const templates = await tx.planTemplate.findMany({
    where: {
      organizationId: source.organizationId,
      AND: [
        { definition: { path: ['trigger'], equals: source.kind } },
        { definition: { path: ['is_active'], equals: true } },
      ],
    },
    select: { id: true },
  });
  for (const { id: templateId } of templates) {
    await enqueue(tx, { kind: 'plan_trigger', trigger: { ...source, templateId } });
  }
}

/** Returns what came of it, in words that hold nothing about the person. */
export async function startTriggeredPlan(
  { db, outbox, textModel }: Pick<Dependencies, 'db' | 'outbox' | 'textModel'>,
  trigger: Trigger,
  now: Date,
  signal: AbortSignal,
): Promise<string> {
  const { organizationId, contactId, templateId, sourceId, kind } = trigger;
  const template = await db.planTemplate.findUnique({ where: { id: templateId, organizationId } });
  const definition = template && definitionOf(template);
  if (!definition?.is_active) return 'The template is no longer active';
  const source = await describeSource(db, trigger);
  if (!source) return 'The contact has been deleted';

  const plan = { organizationId, contactId, templateId, definition };
  const conflict = await findConflict(db, plan);
  if (conflict) return conflict.message;
  const { start_condition: condition } = definition;
  const verdict =
    condition &&
    (await textModel.structured(startConditionPrompt, { condition, ...source }, signal));
  if (verdict && !verdict.matches) return 'The start condition does not hold';

  const started = `Started by ${kind === 'new_sms' ? 'a text' : 'a call'}`;
  const outcome = await db.$transaction((tx) =>
    enroll(tx, {
      ...plan,
      id: derivedId(templateId, sourceId),
      requestHash: null,
      context: { trigger: kind, [kind === 'new_sms' ? 'message_id' : 'call_id']: sourceId },
      cause: verdict ? `${started}: ${verdict.reason}` : started,
      now,
    }),
  );
  outbox.nudge();
  return outcome instanceof Refusal ? outcome.message : `Started plan ${outcome.id}`;
}

async function describeSource(db: Queries, trigger: Trigger): Promise<object | null> {
  const { organizationId, contactId, sourceId: id } = trigger;
  const where = { id, organizationId, contactId };
  if (trigger.kind === 'new_sms') {
    const message = await db.message.findUnique({ where });
    return message && { text: message.body };
  }
  const call = await db.call.findUnique({ where });
  if (!call) return null;
  const { direction, status, summary } = call;
  const transcript = call.transcript?.slice(0, MAX_TRANSCRIPT_CHARACTERS) ?? null;
  return { call: { direction, status, summary, transcript } };
}
