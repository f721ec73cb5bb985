import type { PhoneAudio } from '../providers/realtime-model.js';
import { durationMsOf } from './stream-codec.js';

const MAX_HELD_MS = 10_000;

/** The caller's audio while no model can take it. Past the limit, the oldest goes. */
export class HeldAudio {
  private frames: PhoneAudio[] = [];
  private heldMs = 0;

  add(audio: PhoneAudio): void {
    if (audio === '') return;
    this.frames.push(audio);
    this.heldMs += durationMsOf(audio);
    while (this.heldMs > MAX_HELD_MS) this.heldMs -= durationMsOf(this.frames.shift() ?? '');
  }

  take(): PhoneAudio[] {
    this.heldMs = 0;
    return this.frames.splice(0);
  }
}
