import type { CallRef } from '../../domain/call.js';
import { renderRaw } from '../../domain/conversation.js';
import { transcribeOnce, type TranscribeDeps } from '../archive/transcriptions.js';
import { loadCall, settingsOf, whereCall } from '../calls/call-row.js';
import { loadCallSpeech } from './call-speech.js';

/** Gives the call a transcript under raw labels: its recording's, else that of its live turns. */
export async function transcribeCall(
  deps: TranscribeDeps,
  ref: CallRef,
  signal: AbortSignal,
): Promise<void> {
  const { db } = deps;
  const call = await loadCall(db, ref);
  if (call.recordingId) {
    const recording = await db.recording.findUniqueOrThrow({
      where: { id: call.recordingId, organizationId: ref.organizationId },
    });
    const { languages, vocabulary } = settingsOf(call);
    const transcriptionId = await transcribeOnce(deps, recording, {
      languages,
      vocabulary,
      signal,
    });
    if (transcriptionId !== call.transcriptionId) {
      await db.call.updateMany({
        where: whereCall(ref),
        data: { transcriptionId, agentSpeaker: null, transcript: null },
      });
    }
  }
  const { conversation } = await loadCallSpeech(db, ref);
  await db.call.updateMany({
    where: { ...whereCall(ref), transcript: null },
    data: { transcript: renderRaw(conversation.lines) },
  });
}
