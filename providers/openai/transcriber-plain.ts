import { z } from 'zod';
import { joinStretches, totalSeconds, type Passage } from '../../domain/audio/passages.js';
import { roundToMs } from '../../domain/audio/speech.js';
import { DEFAULT_MODELS } from '../../domain/model-catalogue.js';
import type { Word } from '../../domain/transcript.js';
import { isNoSpeech, mayEchoHint, settleEcho } from '../audio/heard-text.js';
import type { TranscriptionResult } from '../transcriber.js';
import { hintsFor, languageCode, type Hints } from './transcriber-hints.js';
import { upload, uploadRate, type TranscriptionJob } from './transcriber-upload.js';

const CONCURRENT_UPLOADS = 4;
/** Five minutes of fast speech still fit the 2,000 tokens that some models stop at. */
const MAX_PASSAGE_SECONDS = 300;
/** On one side of a call, a longer pause starts a new segment. */
const TURN_PAUSE_SECONDS = 1.5;
/** In mixed audio, only dead air is cut out: models invent words over it. */
const DEAD_AIR_SECONDS = 10;
const SHORT_SEGMENTS = { maxPauseSeconds: TURN_PAUSE_SECONDS, maxSeconds: 30 };
const WITH_WORD_TIMES = { response_format: 'verbose_json', timestamp_granularities: ['word'] };

const replySchema = z.object({
  text: z.string(),
  languages: z.array(z.object({ code: z.string() })).nullish(),
  /** Whisper's is the language's English name. */
  language: z.string().nullish(),
  words: z.array(z.object({ word: z.string(), start: z.number(), end: z.number() })).nullish(),
});

interface Heard extends Passage {
  text: string;
  language: string | undefined;
  words: Word[] | undefined;
}

/** For models that give only text: the times and the speakers come from the audio itself. */
export async function transcribePlain(job: TranscriptionJob): Promise<TranscriptionResult> {
  const { recording, request } = job;
  const passages = joinStretches(
    recording.sides,
    request.shortSegments
      ? SHORT_SEGMENTS
      : {
          maxPauseSeconds: recording.sides.length === 2 ? TURN_PAUSE_SECONDS : DEAD_AIR_SECONDS,
          maxSeconds: MAX_PASSAGE_SECONDS,
        },
  );
  const hints = hintsFor(job.model, request);
  const failed = new AbortController();
  const signal = AbortSignal.any([request.signal, failed.signal]);
  const stoppable = { ...job, request: { ...request, signal } };
  const heard: Heard[] = [];
  const queue = passages.entries();
  let done = 0;

  async function work(): Promise<void> {
    for (const [index, passage] of queue) {
      signal.throwIfAborted();
      heard[index] = await hear(stoppable, passage, hints);
      request.onProgress?.(++done / passages.length);
    }
  }
  await Promise.all(
    Array.from({ length: CONCURRENT_UPLOADS }, () => work().catch((error) => failed.abort(error))),
  );
  failed.signal.throwIfAborted();

  const spoken = heard.filter(({ text }) => !isNoSpeech(text));
  return {
    language: mainLanguage(spoken),
    segments: spoken.map(({ start, end, side, text, words }) => ({
      start,
      end,
      speaker: recording.speakerOf(side),
      text,
      ...(words && { words }),
    })),
  };
}

async function hear(job: TranscriptionJob, passage: Passage, hints: Hints): Promise<Heard> {
  const samples = await job.recording.read(passage, uploadRate(job.recording));
  const ask = (fields: Hints['fields']): Promise<z.infer<typeof replySchema>> => {
    const chunking = job.model === DEFAULT_MODELS.diarization && { chunking_strategy: 'auto' };
    const format = job.model.startsWith('whisper') ? WITH_WORD_TIMES : { response_format: 'json' };
    return upload(job, samples, { ...fields, ...chunking, ...format }, replySchema);
  };
  const reply = await ask(hints.fields);
  const { prompt, languages } = hints.fields;
  let text = (prompt ? reply.text.replaceAll(prompt, '') : reply.text).trim();
  if (mayEchoHint(text, hints.text)) {
    const unhinted = await ask(languages ? { languages } : {});
    text = settleEcho(text, unhinted.text.trim(), hints.text);
  }
  const timeOf = (seconds: number): number =>
    roundToMs(Math.min(passage.end, passage.start + seconds));
  const words = (text === reply.text.trim() ? reply.words : null)?.map(({ word, start, end }) => ({
    start: timeOf(start),
    end: timeOf(end),
    text: word.trim(),
  }));
  const language = reply.languages?.[0]?.code ?? languageCode(reply.language ?? '');
  return { ...passage, text, words, language };
}

function mainLanguage(heard: Heard[]): string | null {
  const secondsIn = (language: string): number =>
    totalSeconds(heard.filter((passage) => passage.language === language));
  const languages = new Set(heard.flatMap(({ language }) => language ?? []));
  return [...languages].sort((a, b) => secondsIn(b) - secondsIn(a))[0] ?? null;
}
