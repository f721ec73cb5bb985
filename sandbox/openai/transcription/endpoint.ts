import type { RequestHandler } from 'express';
import { z } from 'zod';
import { UNKNOWN_VOICE } from '../../speech/phrase-recognition.js';
import { type RequestDesk, type RequestRecord, requestScriptSchema } from '../request-desk.js';
import { formatTranscript } from './formats.js';
import { decodeUpload, listen, secondsOf, speakerLabeller } from './listening.js';
import { checkDuration, checkParameters, type TranscriptionParameters } from './parameters.js';
import { readUpload } from './upload.js';

export const transcriptionScriptSchema = requestScriptSchema.extend({
  /** Reported as one segment that spans the file, whatever the audio holds. */
  text: z.string().optional(),
});

interface Details {
  model: string;
  /** Without the known speakers' audio. Null when they were refused as invalid. */
  parameters: Omit<TranscriptionParameters, 'known_speaker_references'> | null;
  bytes: number;
  seconds: number;
}

export type TranscriptionScript = z.input<typeof transcriptionScriptSchema>;
export type TranscriptionRecord = Details & RequestRecord;
export type TranscriptionsDesk = RequestDesk<typeof transcriptionScriptSchema, Details>;

export function transcriptionsEndpoint(desk: TranscriptionsDesk, now: () => Date): RequestHandler {
  return async (request, response) => {
    const record = desk.admit({ model: '', parameters: null, bytes: 0, seconds: 0 }, 0, response);
    const { fields, file } = await readUpload(request);
    const parameters = checkParameters(fields, now());
    const audio = decodeUpload(file);
    const seconds = secondsOf(audio);
    Object.assign(record, {
      model: parameters.model,
      parameters: { ...parameters, known_speaker_references: undefined },
      bytes: file?.bytes.length,
      seconds,
    });
    checkDuration(seconds, parameters);
    const speakerOf = speakerLabeller(parameters);
    await desk.serve(
      record,
      response,
      () => true,
      (script) => {
        const utterances = script?.text === undefined ? listen(audio) : [];
        // On silence the real models may echo the prompt, so the sandbox always does.
        const text = script?.text ?? parameters.prompt;
        if (utterances.length === 0 && text) {
          utterances.push({ text, startMs: 0, endMs: seconds * 1000, voice: UNKNOWN_VOICE });
        }
        const body = formatTranscript({ utterances, seconds, speakerOf }, parameters);
        if (typeof body === 'string') response.type('text/plain').send(body);
        else response.json(body);
      },
    );
  };
}
