import { TICKET_LIFE_MS } from '../services/calls/stream-ticket.js';

/** The tickets that this gateway has seen, for as long as they could still be presented. */
export class UsedTickets {
  private readonly usedAtMs = new Map<string, number>();

  /** False if it was used before. */
  use(ticket: string): boolean {
    if (this.usedAtMs.has(ticket)) return false;
    this.usedAtMs.set(ticket, performance.now());
    return true;
  }

  forgetExpired(nowMs: number): void {
    for (const [ticket, atMs] of this.usedAtMs) {
      if (nowMs - atMs < TICKET_LIFE_MS) return;
      this.usedAtMs.delete(ticket);
    }
  }
}
