export const DEFAULT_STALL_MS = 5000;

const TICKS_TO_STALL = 5;
const TICKS_TO_PROBE = 3;

export interface StallSigns {
  /** Sends something that a live provider answers at once. */
  probe(): void;
  /** Whether the model owes us something now. Asked once a tick. */
  isAwaited(): boolean;
  onStall(what: string): void;
}

/**
 * Notices a provider that has gone quiet, within 1.2 times `stallMs`. It counts ticks and reads no
 * clock, so a pause of our own process is not blamed on the provider.
 */
export class StallWatch {
  private readonly timer: NodeJS.Timeout;
  private silentTicks = 0;
  private waitingTicks = 0;

  constructor(
    stallMs: number,
    private readonly signs: StallSigns,
  ) {
    this.timer = setInterval(() => this.tick(), stallMs / TICKS_TO_STALL).unref();
  }

  /** The other end is there, which does not show that its model is. */
  heard(): void {
    this.silentTicks = 0;
  }

  progressed(): void {
    this.waitingTicks = 0;
  }

  stop(): void {
    clearInterval(this.timer);
  }

  private tick(): void {
    this.waitingTicks = this.signs.isAwaited() ? this.waitingTicks + 1 : 0;
    if (++this.silentTicks > TICKS_TO_STALL) this.signs.onStall('has gone silent');
    else if (this.waitingTicks > TICKS_TO_STALL) this.signs.onStall('has stopped answering');
    else if (this.silentTicks === TICKS_TO_PROBE) this.signs.probe();
  }
}
