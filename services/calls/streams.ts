import type { EndReason } from '../../domain/call-status.js';
import type { CallAgent, CallSettings, Turn } from '../../domain/call.js';
import { storableText } from '../../domain/storable-text.js';
import type { CallInput } from '../../workflows/call/call.contract.js';
import type { Database } from '../database.js';
import type { Dependencies } from '../dependencies.js';
import { EVENT_CHANNEL, eventNotification, MAX_EVENT_TEXT_LENGTH } from '../events/publish.js';
import { enqueue } from '../outbox/outbox.js';
import { settingsOf, whereCall, workflowInputOf } from './call-row.js';
import { badTicket, type StreamRef } from './stream-ticket.js';

/** A stream that has the right to speak for its call, and what it needs to do so. */
export interface ClaimedStream extends StreamRef {
  callSid: string;
  contactId: string | null;
  settings: CallSettings;
  agent: CallAgent;
  workflowInput: CallInput;
}

/** Uses up a ticket: of any number of claims for one stream, in any process, one succeeds. */
export async function claimStream(
  db: Database,
  stream: StreamRef,
  callSid: string,
): Promise<ClaimedStream> {
  const { streamNumber } = stream;
  const [call] = await db.call.updateManyAndReturn({
    where: { ...whereCall(stream), callSid, endedAt: null, streamNumber: { lt: streamNumber } },
    data: { streamNumber, streamEndedAt: null },
    omit: { transcript: true },
  });
  const settings = call && settingsOf(call);
  if (!call || !settings?.agent) throw badTicket('is used up, or is for another call');
  return {
    ...stream,
    callSid,
    contactId: call.contactId,
    settings,
    agent: settings.agent,
    workflowInput: workflowInputOf(call),
  };
}

type ReportDeps = Pick<Dependencies, 'db' | 'outbox'>;

export async function reportStreamStarted(
  { db, outbox }: ReportDeps,
  { workflowInput, streamNumber }: ClaimedStream,
  atMs: number,
): Promise<void> {
  const event = { kind: 'stream_started', streamNumber, atMs } as const;
  await enqueue(db, { kind: 'call_event', call: workflowInput, event });
  outbox.nudge();
}

export async function reportStreamEnded(
  { db, outbox }: ReportDeps,
  stream: ClaimedStream,
  atMs: number,
): Promise<void> {
  const { workflowInput, streamNumber } = stream;
  await db.$transaction(async (tx) => {
    await tx.call.updateMany({
      where: { ...whereCall(stream), streamNumber },
      data: { streamEndedAt: new Date(atMs) },
    });
    const event = { kind: 'stream_ended', streamNumber, atMs } as const;
    await enqueue(tx, { kind: 'call_event', call: workflowInput, event });
  });
  outbox.nudge();
}

export async function saveTurn(db: Database, stream: ClaimedStream, turn: Turn): Promise<void> {
  const { organizationId, callId, streamNumber, contactId } = stream;
  const text = storableText(turn.text);
  const notification = eventNotification(organizationId, {
    event_type: 'call.turn',
    payload: {
      call_id: callId,
      contact_id: contactId,
      role: turn.role,
      text: text.slice(0, MAX_EVENT_TEXT_LENGTH),
      cut_off: turn.cutOff,
    },
  });
  await db.$executeRaw`
    WITH saved AS (
      INSERT INTO call_turns
        (organization_id, call_id, stream_number, position, role, text, cut_off, started_at)
      SELECT organization_id, id, stream_number, ${turn.position}, ${turn.role}, ${text},
        ${turn.cutOff}, ${turn.startedAt}
      FROM calls
      WHERE id = ${callId}::uuid AND organization_id = ${organizationId}::uuid
        AND stream_number = ${streamNumber}
      ON CONFLICT DO NOTHING
      RETURNING 1)
    SELECT pg_notify(${EVENT_CHANNEL}, ${notification}) FROM saved`;
}

export async function saveEndReason(
  db: Database,
  stream: StreamRef,
  endReason: EndReason,
  error: string | null,
): Promise<void> {
  await db.call.updateMany({
    where: { ...whereCall(stream), streamNumber: stream.streamNumber, endReason: null },
    data: { endReason, ...(error && { error: storableText(error) }) },
  });
}
