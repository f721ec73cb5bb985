import { FRAME_MS } from './call/sound.js';

interface Ticker {
  dueAt: number;
  intervalMs: number;
  tick(): void;
}

/** A fast or late call yields after this many frames, so that sockets are still served. */
const MAX_BURST_FRAMES = 25;

/** One timer for all calls. Each frame has a fixed due time, so lateness never adds up. */
export class FrameClock {
  private readonly tickers = new Set<Ticker>();
  private timer: NodeJS.Timeout | undefined;

  /** Returns the way to stop. */
  start(speed: number, tick: () => void): () => void {
    const intervalMs = FRAME_MS / speed;
    const ticker = { dueAt: performance.now() + intervalMs, intervalMs, tick };
    this.tickers.add(ticker);
    this.schedule();
    return () => {
      this.tickers.delete(ticker);
      if (this.tickers.size === 0) clearTimeout(this.timer);
    };
  }

  private schedule(): void {
    clearTimeout(this.timer);
    if (this.tickers.size === 0) return;
    let dueAt = Infinity;
    for (const ticker of this.tickers) dueAt = Math.min(dueAt, ticker.dueAt);
    this.timer = setTimeout(() => this.run(), Math.max(1, Math.ceil(dueAt - performance.now())));
  }

  private run(): void {
    const now = performance.now();
    for (const ticker of this.tickers) {
      for (let n = 0; n < MAX_BURST_FRAMES && ticker.dueAt <= now; n++) {
        if (!this.tickers.has(ticker)) break;
        ticker.dueAt += ticker.intervalMs;
        ticker.tick();
      }
    }
    this.schedule();
  }
}
