import type {
  Transcription,
  TranscriptionDiarized,
  TranscriptionVerbose,
  TranscriptionWord,
} from 'openai/resources/audio/transcriptions';
import type { Utterance } from '../../speech/phrase-recognition.js';
import { countTokens } from '../models.js';
import { toSegments } from './listening.js';
import { rulesOf, type TranscriptionParameters } from './parameters.js';

export interface Heard {
  utterances: Utterance[];
  seconds: number;
  speakerOf: (voice: string) => string;
}

export function formatTranscript(
  { utterances, seconds, speakerOf }: Heard,
  parameters: TranscriptionParameters,
): string | Transcription | TranscriptionDiarized | TranscriptionVerbose {
  const segments = toSegments(utterances);
  const text = segments.map((segment) => segment.text).join(' ');
  const usage = usageOf(text, seconds, parameters);
  switch (parameters.response_format) {
    case 'text':
      return `${text}\n`;
    case 'srt':
      return segments.map((segment, index) => `${index + 1}\n${cue(segment, ',')}`).join('\n');
    case 'vtt':
      return ['WEBVTT\n', ...segments.map((segment) => cue(segment, '.'))].join('\n');
    case 'json':
      return {
        text,
        usage,
        ...(parameters.model === 'gpt-transcribe' && { languages: [{ code: 'en' }] }),
      };
    case 'diarized_json':
      return {
        task: 'transcribe',
        duration: seconds,
        text,
        usage,
        segments: segments.map((segment, index) => ({
          type: 'transcript.text.segment',
          id: `seg_${index}`,
          speaker: speakerOf(segment.voice),
          ...timed(segment),
        })),
      };
    case 'verbose_json': {
      const { timestamp_granularities: wanted = ['segment'] } = parameters;
      const scores = {
        seek: 0,
        tokens: [],
        temperature: 0,
        avg_logprob: 0,
        compression_ratio: 1,
        no_speech_prob: 0,
      };
      return {
        language: 'english',
        duration: seconds,
        text,
        usage: { type: 'duration', seconds: Math.ceil(seconds) },
        words: wanted.includes('word') ? utterances.flatMap(wordsOf) : undefined,
        segments: wanted.includes('segment')
          ? segments.map((segment, id) => ({ id, ...scores, ...timed(segment) }))
          : undefined,
      };
    }
  }
}

function usageOf(
  text: string,
  seconds: number,
  { model, prompt = '' }: TranscriptionParameters,
): Transcription['usage'] {
  if (rulesOf(model).billedBy === 'duration')
    return { type: 'duration', seconds: Math.ceil(seconds) };
  const details = { audio_tokens: Math.ceil(seconds * 10), text_tokens: countTokens(prompt) };
  const input_tokens = details.audio_tokens + details.text_tokens;
  const output_tokens = countTokens(text);
  const total_tokens = input_tokens + output_tokens;
  return {
    type: 'tokens',
    input_tokens,
    output_tokens,
    total_tokens,
    input_token_details: details,
  };
}

function timed({ startMs, endMs, text }: Utterance): { start: number; end: number; text: string } {
  return { start: startMs / 1000, end: endMs / 1000, text };
}

function wordsOf(utterance: Utterance): TranscriptionWord[] {
  const { start, end, text } = timed(utterance);
  return text.split(' ').map((word, index, { length }) => ({
    word,
    start: start + ((end - start) * index) / length,
    end: start + ((end - start) * (index + 1)) / length,
  }));
}

function cue({ startMs, endMs, text }: Utterance, decimalMark: string): string {
  const clock = (ms: number): string =>
    new Date(ms).toISOString().slice(11, 23).replace('.', decimalMark);
  return `${clock(startMs)} --> ${clock(endMs)}\n${text}\n`;
}
