import { DEFAULT_MODELS, isRetired, servingModel } from '../../domain/model-catalogue.js';
import { withRecording } from '../audio/recording.js';
import type { Transcriber } from '../transcriber.js';
import { createOpenAiClient, type OpenAiAccess } from './client.js';
import { transcribeDiarized } from './transcriber-diarized.js';
import { transcribePlain } from './transcriber-plain.js';

export interface OpenAiTranscriberOptions {
  access: OpenAiAccess;
  /** The plain model. A retired one is served by its successor. */
  model: string;
  /** Whether to tell voices apart in a recording of one channel, while a model for that is served. */
  diarize: boolean;
  now?: () => Date;
}

export function createOpenAiTranscriber(options: OpenAiTranscriberOptions): Transcriber {
  const { access, diarize, now = (): Date => new Date() } = options;
  const client = createOpenAiClient(access);

  function modelFor({ channels }: { channels: number }): string {
    const canDiarize = diarize && !isRetired(DEFAULT_MODELS.diarization, now());
    if (channels !== 2 && canDiarize) return DEFAULT_MODELS.diarization;
    return servingModel(options.model, now()).id;
  }

  return {
    modelFor,
    transcribe: (request) =>
      withRecording(request, 'openai', async (recording) => {
        const model = modelFor(recording);
        const job = { client, model, recording, request };
        const hasMixedVoices = recording.sides.length === 1;
        return model === DEFAULT_MODELS.diarization && hasMixedVoices
          ? transcribeDiarized(job)
          : transcribePlain(job);
      }),
    close: () => Promise.resolve(),
  };
}
