const SAMPLES_PER_MS = 8;
const QUIETEST_SPEECH_POWER = 300 ** 2;
const SPEECH_OVER_NOISE = 3 ** 2;
const NOISE_WINDOW_MS = 2000;
/** A click or a knock is shorter. */
const SHORTEST_SPEECH_MS = 200;

/** Tells from loudness alone when the caller talks, which the provider need not say. */
export class SpeechMeter {
  private loudMs = 0;
  private quietMs = 0;
  private windowMs = 0;
  /** The quietest frame of the last window, and of this one so far. */
  private lastFloor = Infinity;
  private floor = Infinity;

  constructor(private readonly pauseMs: number) {}

  get isSpeaking(): boolean {
    return this.loudMs >= SHORTEST_SPEECH_MS;
  }

  push(samples: Int16Array): 'started' | 'stopped' | null {
    if (samples.length === 0) return null;
    const wasSpeaking = this.isSpeaking;
    const frameMs = samples.length / SAMPLES_PER_MS;
    let energy = 0;
    for (let i = 0; i < samples.length; i++) energy += samples[i]! * samples[i]!;
    if (this.isLoud(energy / samples.length, frameMs)) {
      this.loudMs += frameMs;
      this.quietMs = 0;
    } else if ((this.quietMs += frameMs) >= this.pauseMs) {
      this.loudMs = 0;
    }
    if (this.isSpeaking === wasSpeaking) return null;
    return wasSpeaking ? 'stopped' : 'started';
  }

  /** What has been heard so far no longer counts. */
  reset(): void {
    this.loudMs = 0;
  }

  private isLoud(power: number, frameMs: number): boolean {
    if ((this.windowMs += frameMs) >= NOISE_WINDOW_MS) {
      this.lastFloor = this.floor;
      this.floor = Infinity;
      this.windowMs = 0;
    }
    this.floor = Math.min(this.floor, power);
    const noise = Math.min(this.floor, this.lastFloor);
    return power > Math.max(QUIETEST_SPEECH_POWER, SPEECH_OVER_NOISE * noise);
  }
}
