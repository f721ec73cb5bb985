import { joinStretches, totalSeconds, type Passage } from '../../domain/audio/passages.js';
import { MAX_STRETCH_SECONDS } from '../../domain/audio/speech.js';
import type { Segment } from '../../domain/transcript.js';
import {
  hintLanguages,
  hintTerms,
  isRunaway,
  listsHint,
  mayEchoHint,
  settleEcho,
  spokenText,
} from '../audio/heard-text.js';
import type { Recording } from '../audio/recording.js';
import type { TranscriptionRequest, TranscriptionResult } from '../transcriber.js';
import { pack, planPacks, unpack, type Pack } from './packing.js';
import { findLanguages } from './side-language.js';
import { WHISPER_HZ, type WhisperJob, type WhisperOutput } from './whisper-messages.js';

export type RunWhisper = (job: Omit<WhisperJob, 'modelPath'>) => Promise<WhisperOutput>;

const PASSAGES = { maxPauseSeconds: 1, maxSeconds: MAX_STRETCH_SECONDS };
/** In a window with no silence after the speech, or a very short one, Whisper repeats itself. */
const SPARE_WINDOW_SECONDS = 2;
const MIN_WINDOW_SECONDS = 8;
const MIN_DETECTION_WINDOW_SECONDS = 4;
const FULL_WINDOW_SECONDS = 30;

export async function transcribeWithWhisper(
  recording: Recording,
  request: TranscriptionRequest,
  run: RunWhisper,
): Promise<TranscriptionResult> {
  const passages = joinStretches(recording.sides, PASSAGES);
  const sides = recording.sides.map((_, side) => passages.filter((each) => each.side === side));
  const terms = hintTerms(request.vocabulary);
  const prompt = terms.length > 0 ? `${terms.join(', ')}.` : '';

  const read = async (group: Passage[]): Promise<Pack> =>
    pack(await Promise.all(group.map((passage) => recording.read(passage, WHISPER_HZ))));

  const languages = await findLanguages(sides, hintLanguages(request.languages), async (sample) => {
    const { samples } = await read(sample);
    const windowSeconds = Math.max(MIN_DETECTION_WINDOW_SECONDS, samples.length / WHISPER_HZ);
    return (await run({ samples, windowSeconds, language: null, prompt: '' })).language;
  });

  async function hear(
    group: Passage[],
    hint: string,
    minWindowSeconds: number,
  ): Promise<(string | null)[]> {
    const { samples, slots } = await read(group);
    const { heard } = await run({
      samples,
      windowSeconds: Math.max(minWindowSeconds, samples.length / WHISPER_HZ + SPARE_WINDOW_SECONDS),
      language: languages[group[0]!.side] ?? 'en',
      prompt: hint,
      translate: request.translate,
    });
    // An echo that is spread over several passages would pass for speech in each.
    if (group.length > 1 && listsHint(heard.map(({ text }) => text).join(' '), hint)) {
      return hear(group, '', minWindowSeconds);
    }
    return unpack(slots, heard).map((text, i) =>
      text === null || isRunaway(text, totalSeconds([group[i]!])) ? null : spokenText(text),
    );
  }

  /** Gives a passage that came out doubtful in its pack another hearing, alone and with no hint. */
  async function settle(passage: Passage, text: string | null): Promise<string> {
    if (text !== null && !mayEchoHint(text, prompt)) return text;
    const [alone] = await hear([passage], '', MIN_WINDOW_SECONDS);
    const unhinted = alone ?? (await hear([passage], '', FULL_WINDOW_SECONDS))[0] ?? '';
    return text === null ? unhinted : settleEcho(text, unhinted, prompt);
  }

  const segments: Segment[] = [];
  let doneSeconds = 0;
  for (const group of sides.flatMap(planPacks)) {
    const texts = await hear(group, prompt, MIN_WINDOW_SECONDS);
    for (const [i, passage] of group.entries()) {
      const { start, end, side } = passage;
      const text = await settle(passage, texts[i] ?? null);
      if (text) segments.push({ start, end, speaker: recording.speakerOf(side), text });
    }
    doneSeconds += totalSeconds(group);
    request.onProgress?.(Math.min(1, doneSeconds / totalSeconds(passages)));
  }

  const seconds = sides.map(totalSeconds);
  return {
    language:
      segments.length > 0 ? (languages[seconds.indexOf(Math.max(...seconds))] ?? null) : null,
    segments: segments.sort((a, b) => a.start - b.start),
  };
}
