import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from '../services/log.js';

const FIRST_RETRY_MS = 100;
const LONGEST_RETRY_MS = 2000;
const GIVE_UP_AFTER_MS = 6 * 3_600_000;

/**
 * One call's writes, made in order behind the audio and repeated until the database takes them.
 * Each must be safe to repeat.
 */
export class Journal {
  private tail: Promise<void> = Promise.resolve();

  constructor(private readonly log: Logger) {}

  add(what: string, write: () => Promise<void>): void {
    this.tail = this.tail.then(() => this.persist(what, write));
  }

  /** Settles when all that has been added so far is written. */
  written(): Promise<void> {
    return this.tail;
  }

  private async persist(what: string, write: () => Promise<void>): Promise<void> {
    const giveUpAtMs = Date.now() + GIVE_UP_AFTER_MS;
    for (let waitMs = FIRST_RETRY_MS; ; waitMs = Math.min(waitMs * 2, LONGEST_RETRY_MS)) {
      try {
        return await write();
      } catch (error) {
        if (Date.now() > giveUpAtMs)
          return this.log.error({ err: error }, `Gave up saving ${what}`);
        if (waitMs === FIRST_RETRY_MS) this.log.warn({ err: error }, `Will save ${what} later`);
        await sleep(waitMs, undefined, { ref: false });
      }
    }
  }
}
