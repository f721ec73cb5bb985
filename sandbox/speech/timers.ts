/** A session's timers, which end with it. */
export class Timers {
  private stopped = false;
  private readonly running = new Set<NodeJS.Timeout>();

  /** Returns a function that calls it off. */
  after(delayMs: number, action: () => void): () => void {
    if (this.stopped) return () => undefined;
    const cancel = (): void => {
      clearTimeout(timer);
      this.running.delete(timer);
    };
    const timer = setTimeout(() => {
      cancel();
      action();
    }, delayMs);
    this.running.add(timer);
    return cancel;
  }

  get isLive(): boolean {
    return !this.stopped;
  }

  silence(): void {
    this.stopped = true;
    for (const timer of this.running) clearTimeout(timer);
    this.running.clear();
  }
}
