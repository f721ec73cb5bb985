import { FLOOR_CONTEXT_FRAMES, noiseFloor } from './noise-floor.js';
import { concatSamples } from './samples.js';
import { powerSpectrum, WINDOW_SAMPLES } from './spectrum.js';

export const ANALYSIS_HZ = 8000;
const HOP_SAMPLES = WINDOW_SAMPLES / 2;
export const FRAME_SECONDS = HOP_SAMPLES / ANALYSIS_HZ;

/** Sixteen bands from 125 to 3,625 Hz. */
const BANDS = 16;
const FIRST_BIN = 4;
const BINS_PER_BAND = 7;
/** Noise of -72 dBFS, about µ-law's smallest step: a cleaner line counts as having that much. */
const LOWEST_FLOOR = 10 ** -7.2 / BANDS;
const BLOCK_FRAMES = 256;
const { max, min } = Math;

export interface SoundFrame {
  samples: Int16Array;
  spectrum: Float32Array;
  /** Power as a multiple of the noise floor, averaged over the bands. Steady noise gives under 2. */
  aboveFloor: number;
}

/** Cuts 8 kHz audio into overlapping frames, and rates each against the noise around it. */
export class SoundFrames {
  private unframed: Int16Array = new Int16Array(0);
  private frames: SoundFrame[] = [];
  /** Frames at the front that were already given out, and are kept as context. */
  private given = 0;

  push(pcm: Int16Array): SoundFrame[] {
    const input = concatSamples([this.unframed, pcm]);
    let at = 0;
    for (; at + WINDOW_SAMPLES <= input.length; at += HOP_SAMPLES) {
      const samples = input.subarray(at, at + WINDOW_SAMPLES);
      this.frames.push({ samples, spectrum: powerSpectrum(samples), aboveFloor: 0 });
    }
    this.unframed = input.subarray(at);
    const ready = this.frames.length - FLOOR_CONTEXT_FRAMES;
    return ready - this.given >= BLOCK_FRAMES ? this.rateUpTo(ready) : [];
  }

  flush(): SoundFrame[] {
    return this.rateUpTo(this.frames.length);
  }

  private rateUpTo(end: number): SoundFrame[] {
    const power = new Float32Array(this.frames.length);
    for (let band = 0; band < BANDS; band++) {
      this.frames.forEach(({ spectrum }, i) => (power[i] = bandPower(spectrum, band)));
      const floor = noiseFloor(power);
      for (let i = this.given; i < end; i++) {
        this.frames[i]!.aboveFloor += power[i]! / max(floor[i]!, LOWEST_FLOOR) / BANDS;
      }
    }
    const rated = this.frames.slice(this.given, end);
    this.given = min(end, FLOOR_CONTEXT_FRAMES);
    this.frames = this.frames.slice(end - this.given);
    return rated;
  }
}

function bandPower(spectrum: Float32Array, band: number): number {
  const first = FIRST_BIN + band * BINS_PER_BAND;
  let sum = 0;
  for (let bin = first; bin < first + BINS_PER_BAND; bin++) sum += spectrum[bin]!;
  return sum;
}
