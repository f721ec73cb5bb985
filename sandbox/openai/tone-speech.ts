import type { Utterance } from '../speech/phrase-recognition.js';
import { SAMPLE_RATE, SAMPLES_PER_MS, type Stretch } from '../speech/turn-finder.js';

/** A word and the gap after it: two and a half words a second. */
export const TONE_WORD_MS = 400;
const SOUND_MS = 260;
const TONE_AMPLITUDE = 4000;

// A word is a chord of four tones: one for the voice, and one for each base-20 digit of its number.
const BASE = 20;
const SPACING_HZ = 40;
const BANDS = [
  { fromHz: 240, tones: 8 },
  { fromHz: 600, tones: BASE },
  { fromHz: 1440, tones: BASE },
  { fromHz: 2280, tones: BASE },
] as const;
const READ_SAMPLES = 50 * SAMPLES_PER_MS;

export interface ToneTurn {
  /** From 0 to 7. */
  voice: number;
  words: number;
  /** The silence after the turn; 1,000 unless given. */
  pauseMs?: number;
}

export interface ToneSpeech {
  sampleRate: number;
  samples: Int16Array;
  /** What a perfect transcriber would report: `text` is "word1 word2 …". */
  turns: (Stretch & { voice: number; text: string })[];
}

/** Speech-like audio that the sandbox transcribes exactly. Words are numbered in order, up to 7,999. */
export function toneSpeech(
  script: ToneTurn[],
  { sampleRate = SAMPLE_RATE, firstWord = 1, leadMs = 0 } = {},
): ToneSpeech {
  const toSamples = (ms: number): number => Math.round((ms * sampleRate) / 1000);
  const lengthMs = ({ words, pauseMs = 1000 }: ToneTurn): number => words * TONE_WORD_MS + pauseMs;
  const samples = new Int16Array(
    toSamples(script.reduce((ms, turn) => ms + lengthMs(turn), leadMs)),
  );
  const toneOf = toneMaker(sampleRate, toSamples(SOUND_MS));
  const turns: ToneSpeech['turns'] = [];
  let [startMs, number] = [leadMs, firstWord];
  for (const turn of script) {
    const words: string[] = [];
    for (let i = 0; i < turn.words; i++, number++) {
      const word = samples.subarray(toSamples(startMs + i * TONE_WORD_MS));
      for (const tone of chordOf(turn.voice, number).map(toneOf)) {
        for (let at = 0; at < tone.length; at++) word[at] = (word[at] ?? 0) + (tone[at] ?? 0);
      }
      words.push(`word${number}`);
    }
    const endMs = startMs + (turn.words - 1) * TONE_WORD_MS + SOUND_MS;
    if (turn.words > 0) turns.push({ voice: turn.voice, startMs, endMs, text: words.join(' ') });
    startMs += lengthMs(turn);
  }
  return { sampleRate, samples, turns };
}

/** The word in a burst of 8 kHz audio, or null if the burst is some other sound. */
export function readToneWord(samples: Int16Array, burst: Stretch): Utterance | null {
  if (burst.endMs - burst.startMs > TONE_WORD_MS) return null;
  const from = Math.max(0, ((burst.startMs + burst.endMs) * SAMPLES_PER_MS - READ_SAMPLES) / 2);
  const window = samples.subarray(from, from + READ_SAMPLES);
  const energy = window.reduce((sum, sample) => sum + sample * sample, 0);
  const digits: number[] = [];
  for (const { fromHz, tones } of BANDS) {
    let digit = 0;
    // Each of the four tones holds a quarter of the energy.
    while (digit < tones && energyAt(window, fromHz + digit * SPACING_HZ) <= 0.15 * energy) digit++;
    if (digit === tones) return null;
    digits.push(digit);
  }
  const [voice, ...number] = digits;
  const text = `word${number.reduce((value, digit) => value * BASE + digit, 0)}`;
  return { startMs: burst.startMs, endMs: burst.endMs, text, voice: `tone-${voice}` };
}

function chordOf(voice: number, number: number): number[] {
  const digits = [
    voice,
    Math.floor(number / BASE ** 2),
    Math.floor(number / BASE) % BASE,
    number % BASE,
  ];
  return BANDS.map(({ fromHz, tones }, band) => {
    const digit = digits[band] ?? 0;
    if (!Number.isInteger(digit) || digit < 0 || digit >= tones) {
      throw new RangeError(
        `Tone speech has voices 0 to 7 and words 0 to 7999, not voice ${voice}, word ${number}`,
      );
    }
    return fromHz + digit * SPACING_HZ;
  });
}

/** Each tone swells and fades like a syllable, and is computed once. */
function toneMaker(sampleRate: number, length: number): (hz: number) => Int16Array {
  const made = new Map<number, Int16Array>();
  return (hz) => {
    const tone =
      made.get(hz) ??
      Int16Array.from({ length }, (_, i) => {
        const swell = Math.sin((Math.PI * i) / length);
        return TONE_AMPLITUDE * swell * Math.sin((2 * Math.PI * hz * i) / sampleRate);
      });
    made.set(hz, tone);
    return tone;
  };
}

/** Goertzel's algorithm, scaled to the energy of a sine at that frequency. */
function energyAt(window: Int16Array, hz: number): number {
  const factor = 2 * Math.cos((2 * Math.PI * hz) / SAMPLE_RATE);
  let last = 0;
  let before = 0;
  for (let i = 0; i < window.length; i++) {
    const next = (window[i] ?? 0) + factor * last - before;
    before = last;
    last = next;
  }
  return (2 * (last * last + before * before - factor * last * before)) / window.length;
}
