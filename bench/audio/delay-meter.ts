/** Times audio across a relay by how much of it has gone in and come out, whatever its coding. */
export class DelayMeter {
  private readonly inTransit: { startMs: number; sentAt: number }[] = [];
  private sentMs = 0;
  private arrivedMs = 0;

  constructor(private readonly onDelay: (delayMs: number) => void) {}

  sent(durationMs: number): void {
    this.inTransit.push({ startMs: this.sentMs, sentAt: performance.now() });
    this.sentMs += durationMs;
  }

  arrived(durationMs: number): void {
    this.arrivedMs += durationMs;
    const now = performance.now();
    // A piece has arrived once its start has: a resampler's filter holds back its last moments.
    for (
      let next = this.inTransit[0];
      next && next.startMs + 1 < this.arrivedMs;
      next = this.inTransit[0]
    ) {
      this.inTransit.shift();
      this.onDelay(now - next.sentAt);
    }
  }

  /** How long the oldest piece has been on its way. */
  get oldestWaitMs(): number {
    return performance.now() - (this.inTransit[0]?.sentAt ?? Infinity);
  }
}
