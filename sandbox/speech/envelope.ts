import { SAMPLES_PER_MS } from './turn-finder.js';

export const STEP_MS = 5;
const STEP_SAMPLES = STEP_MS * SAMPLES_PER_MS;
const WINDOW_STEPS = 4;

/** Loudness over time in two bands. Both leave out the top of the phone band, which resamplers alter. */
export interface Envelope {
  low: Float32Array;
  mid: Float32Array;
}

export function envelopeOf(samples: Int16Array): Envelope {
  const steps = Math.floor(samples.length / STEP_SAMPLES);
  const low = new Float32Array(steps);
  const mid = new Float32Array(steps);
  let [a, b, c] = [0, 0, 0];
  for (let step = 0; step < steps; step++) {
    let lowEnergy = 0;
    let midEnergy = 0;
    for (let i = step * STEP_SAMPLES; i < (step + 1) * STEP_SAMPLES; i++) {
      const sample = samples[i] ?? 0;
      lowEnergy += (sample + a + b + c) ** 2;
      midEnergy += (sample - a - b + c) ** 2;
      c = b;
      b = a;
      a = sample;
    }
    low[step] = lowEnergy;
    mid[step] = midEnergy;
  }
  return { low: smooth(low), mid: smooth(mid) };
}

function smooth(energies: Float32Array): Float32Array {
  return energies.map((_, step) => {
    let sum = 0;
    for (let i = Math.max(0, step - WINDOW_STEPS + 1); i <= step; i++) sum += energies[i] ?? 0;
    // Compressed, so that quiet syllables count as well as the loudest.
    return Math.sqrt(Math.sqrt(sum));
  });
}

export function loudness({ low }: Envelope, fromMs: number, lengthMs: number): number {
  return low
    .subarray(fromMs / STEP_MS, (fromMs + lengthMs) / STEP_MS)
    .reduce((sum, step) => sum + step, 0);
}

/** From -1 to 1, whatever the gain: how alike two envelopes are over `steps` from the given places. */
export function likeness(
  a: Envelope,
  atA: number,
  b: Envelope,
  atB: number,
  steps: number,
): number {
  return Math.min(
    correlation(a.low, atA, b.low, atB, steps),
    correlation(a.mid, atA, b.mid, atB, steps),
  );
}

function correlation(
  a: Float32Array,
  atA: number,
  b: Float32Array,
  atB: number,
  n: number,
): number {
  let [sumA, sumB, sumAA, sumBB, sumAB] = [0, 0, 0, 0, 0];
  for (let i = 0; i < n; i++) {
    const x = a[atA + i] ?? 0;
    const y = b[atB + i] ?? 0;
    sumA += x;
    sumB += y;
    sumAA += x * x;
    sumBB += y * y;
    sumAB += x * y;
  }
  const spread = (n * sumAA - sumA * sumA) * (n * sumBB - sumB * sumB);
  return spread > 0 ? (n * sumAB - sumA * sumB) / Math.sqrt(spread) : 0;
}
