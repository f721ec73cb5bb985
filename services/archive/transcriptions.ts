import { z } from 'zod';
import { storableText } from '../../domain/storable-text.js';
import { segmentSchema, type Segment } from '../../domain/transcript.js';
import type { Recording, Transcription } from '../../prisma/generated/client.js';
import type { TranscriptionRequest } from '../../providers/transcriber.js';
import type { Dependencies } from '../dependencies.js';
import { exclusively } from '../exclusive.js';

export type TranscribeDeps = Pick<Dependencies, 'db' | 'pool' | 'storage' | 'transcriber'>;

/** The id of the recording's transcription by today's model, made only if there is none. */
export function transcribeOnce(
  { db, pool, storage, transcriber }: TranscribeDeps,
  recording: Recording,
  request: Omit<TranscriptionRequest, 'path'>,
): Promise<string> {
  const model = transcriber.modelFor(recording);
  const key = { organizationId: recording.organizationId, recordingId: recording.id, model };

  return exclusively(pool, `transcribe ${recording.id} ${model}`, request.signal, async () => {
    const known = await db.transcription.findFirst({ where: key, select: { id: true } });
    if (known) return known.id;

    const { language, segments } = await storage.withFile(recording.storageKey, (path) =>
      transcriber.transcribe({ ...request, path }),
    );
    const storable = segments.map((segment) => ({ ...segment, text: storableText(segment.text) }));
    const created = await db.transcription.create({
      data: { ...key, language, segments: storable },
      select: { id: true },
    });
    return created.id;
  });
}

export function segmentsOf(transcription: Pick<Transcription, 'segments'>): Segment[] {
  return z.array(segmentSchema).parse(transcription.segments);
}
