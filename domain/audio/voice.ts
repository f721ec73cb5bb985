import type { SoundFrame } from './sound-frames.js';
import { periodicity } from './spectrum.js';

/** Multiples of the noise floor: surely a sound, and perhaps the soft edge of one. */
const CLEAR = 4;
export const FAINT = 2.8;

/** A click touches three frames at most, so a frame with two clear ones on each side is no click. */
const EDGE_FRAMES = 2;
const MIN_PERIODICITY = 0.5;
const MIN_VOICED_FRAMES = 3;

const PEAK_BINS = 2;
/** Network tones start at 350 Hz; below that, a pure sound may be someone's "mm". */
const LOWEST_TONE_BIN = 10;
const TONE_PURITY = 0.97;
const { abs, max, min } = Math;

/** Whether a burst of sound could be a voice, rather than clicks, a rustle, beeps or key tones. */
export function couldBeVoice(burst: SoundFrame[]): boolean {
  const runs: SoundFrame[][] = [[]];
  for (const frame of burst) {
    if (frame.aboveFloor >= CLEAR) runs.at(-1)!.push(frame);
    else if (runs.at(-1)!.length > 0) runs.push([]);
  }
  const sustained = runs.map((run) => run.slice(EDGE_FRAMES, -EDGE_FRAMES));
  return sustained.some((run) => run.length > 0 && !isSteadyTone(run)) && hasPitch(runs.flat());
}

function hasPitch(frames: SoundFrame[]): boolean {
  let voiced = 0;
  return frames.some(
    ({ samples }) => periodicity(samples) >= MIN_PERIODICITY && ++voiced >= MIN_VOICED_FRAMES,
  );
}

function isSteadyTone(frames: SoundFrame[]): boolean {
  const middle = frames[frames.length >> 1]!.spectrum;
  const first = middle.indexOf(max(...middle));
  const rest = middle.map((power, bin) => (abs(bin - first) > PEAK_BINS ? power : 0));
  const second = rest.indexOf(max(...rest));
  if (first < LOWEST_TONE_BIN) return false;
  const pure = frames.filter(({ spectrum }) => {
    let inPeaks = 0;
    let total = 0;
    spectrum.forEach((power, bin) => {
      total += power;
      if (min(abs(bin - first), abs(bin - second)) <= PEAK_BINS) inPeaks += power;
    });
    return inPeaks >= TONE_PURITY * total;
  });
  return pure.length >= 0.9 * frames.length;
}
