export const SAMPLE_RATE = 8000;
export const SAMPLES_PER_MS = SAMPLE_RATE / 1000;

const FRAME_MS = 10;
const FRAME_SAMPLES = FRAME_MS * SAMPLES_PER_MS;
const ONSET_MS = 40;
const QUIETEST_SPEECH_RMS = 10;
const ALWAYS_SPEECH_RMS = 600;
const SPEECH_OVER_NOISE = 3;
const NOISE_WINDOW_MS = 2000;

export interface Stretch {
  startMs: number;
  endMs: number;
}

export type TurnEdge = { kind: 'started'; startMs: number } | ({ kind: 'stopped' } & Stretch);

/** Finds turns in a stream of 8 kHz audio. All times are audio time, so a sped-up call has the same turns. */
export class TurnFinder {
  private clockMs = 0;
  private energy = 0;
  private filled = 0;
  private loudMs = 0;
  private turn: Stretch | null = null;
  private noise = { previous: Infinity, current: Infinity };

  constructor(public silenceMs: number) {}

  get openTurn(): Stretch | null {
    return this.turn;
  }

  push(samples: Int16Array): TurnEdge[] {
    const edges: TurnEdge[] = [];
    for (let i = 0; i < samples.length; i++) {
      this.energy += (samples[i] ?? 0) ** 2;
      if (++this.filled < FRAME_SAMPLES) continue;
      const edge = this.endFrame(Math.sqrt(this.energy / FRAME_SAMPLES));
      if (edge) edges.push(edge);
      this.energy = this.filled = 0;
    }
    return edges;
  }

  forgetTurn(): void {
    this.turn = null;
    this.loudMs = 0;
  }

  private endFrame(rms: number): TurnEdge | null {
    this.clockMs += FRAME_MS;
    const loud = rms > this.threshold(rms);
    this.loudMs = loud ? this.loudMs + FRAME_MS : 0;
    if (!this.turn) {
      if (this.loudMs < ONSET_MS) return null;
      this.turn = { startMs: this.clockMs - this.loudMs, endMs: this.clockMs };
      return { kind: 'started', startMs: this.turn.startMs };
    }
    if (loud) this.turn.endMs = this.clockMs;
    if (loud || this.clockMs - this.turn.endMs < this.silenceMs) return null;
    const turn = this.turn;
    this.turn = null;
    return { kind: 'stopped', ...turn };
  }

  /** The line's noise is its quietest recent frame. */
  private threshold(rms: number): number {
    if (this.clockMs % NOISE_WINDOW_MS === 0) {
      this.noise = { previous: this.noise.current, current: Infinity };
    }
    this.noise.current = Math.min(this.noise.current, rms);
    const overNoise = SPEECH_OVER_NOISE * Math.min(this.noise.previous, this.noise.current);
    return Math.min(Math.max(overNoise, QUIETEST_SPEECH_RMS), ALWAYS_SPEECH_RMS);
  }
}

/** The stretches of sound in a whole clip that lie at least `gapMs` apart. */
export function findStretches(samples: Int16Array, gapMs: number): Stretch[] {
  const finder = new TurnFinder(gapMs);
  const closed = finder.push(samples).filter((edge) => edge.kind === 'stopped');
  return finder.openTurn ? [...closed, finder.openTurn] : closed;
}
