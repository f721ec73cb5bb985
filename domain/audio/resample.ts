import { clampSample, concatSamples } from './samples.js';

/** Samples of the lower rate on each side of the filter's centre: 4 ms of delay at 8 kHz. */
const HALF_WIDTH = 32;
/** As a share of the lower rate's Nyquist frequency: flat to 3.4 kHz and closed by 4 kHz at 8 kHz. */
const CUTOFF = 0.925;
const KAISER_BETA = 7;
/** Awkward ratios, such as 44,101 to 8,000, use the nearest of this many filters. */
const MAX_PHASES = 1024;
const { floor, min, round } = Math;

/**
 * A polyphase windowed-sinc resampler. The output is aligned in time with the input, and does not
 * depend on how the input is cut into frames.
 */
export class Resampler {
  private readonly up: number;
  private readonly down: number;
  private readonly reach: number;
  private readonly filters: Float32Array[] = [];
  private pending: Int16Array;
  /** Where the next output falls in `pending`, in steps of 1/`up` of an input sample. */
  private position = 0;

  constructor(fromHz: number, toHz: number) {
    if (![fromHz, toHz].every((hz) => Number.isInteger(hz) && hz > 0)) {
      throw new RangeError(`Cannot resample from ${fromHz} Hz to ${toHz} Hz`);
    }
    const divisor = greatestCommonDivisor(fromHz, toHz);
    this.up = toHz / divisor;
    this.down = fromHz / divisor;
    this.reach = Math.ceil(HALF_WIDTH * Math.max(1, fromHz / toHz));
    this.pending = new Int16Array(this.reach - 1);
  }

  push(pcm: Int16Array): Int16Array {
    if (this.up === this.down) return pcm.slice();
    const { up, down } = this;
    const input = concatSamples([this.pending, pcm]);
    const taps = 2 * this.reach;
    const count = Math.ceil(((input.length - taps + 1) * up - this.position) / down);
    const output = new Int16Array(Math.max(0, count));
    let position = this.position;
    for (let n = 0; n < output.length; n++, position += down) {
      const first = floor(position / up);
      const filter = this.filterFor(position - first * up);
      let even = 0;
      let odd = 0;
      for (let tap = 0; tap < taps; tap += 2) {
        even += filter[tap]! * input[first + tap]!;
        odd += filter[tap + 1]! * input[first + tap + 1]!;
      }
      output[n] = clampSample(even + odd);
    }
    const used = floor(position / up);
    this.pending = input.slice(used);
    this.position = position - used * up;
    return output;
  }

  /** Gives the samples still held back, and starts afresh. */
  flush(): Int16Array {
    if (this.up === this.down) return new Int16Array(0);
    const tail = this.push(new Int16Array(this.reach));
    this.pending = new Int16Array(this.reach - 1);
    this.position = 0;
    return tail;
  }

  private filterFor(step: number): Float32Array {
    const phases = min(this.up, MAX_PHASES);
    const phase = round((step * phases) / this.up);
    const bandwidth = CUTOFF * min(1, this.up / this.down);
    return (this.filters[phase] ??= lowPass(this.reach, phase / phases, bandwidth));
  }
}

export function resample(pcm: Int16Array, fromHz: number, toHz: number): Int16Array {
  const resampler = new Resampler(fromHz, toHz);
  return concatSamples([resampler.push(pcm), resampler.flush()]);
}

function lowPass(reach: number, delay: number, bandwidth: number): Float32Array {
  const filter = Float32Array.from({ length: 2 * reach }, (_, tap) => {
    const distance = tap - (reach - 1) - delay;
    const angle = Math.PI * bandwidth * distance;
    const window = besselI0(KAISER_BETA * Math.sqrt(Math.max(0, 1 - (distance / reach) ** 2)));
    return window * (angle === 0 ? 1 : Math.sin(angle) / angle);
  });
  const gain = filter.reduce((sum, value) => sum + value, 0);
  return filter.map((value) => value / gain);
}

function besselI0(x: number): number {
  let sum = 1;
  for (let k = 1, term = 1; term > 1e-9; k++) {
    term *= (x / (2 * k)) ** 2;
    sum += term;
  }
  return sum;
}

function greatestCommonDivisor(a: number, b: number): number {
  return b === 0 ? a : greatestCommonDivisor(b, a % b);
}
