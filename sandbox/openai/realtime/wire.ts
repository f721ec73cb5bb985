import type { RealtimeServerEvent } from 'openai/resources/realtime/realtime';
import type { WebSocket } from 'ws';
import { newId } from '../ids.js';

type WithoutId<Event> = Event extends unknown ? Omit<Event, 'event_id'> : never;
export type ServerEvent = WithoutId<RealtimeServerEvent>;

/** A session's way out, and its timers, which end with it. */
export class Wire {
  private silenced = false;
  private readonly timers = new Set<NodeJS.Timeout>();

  constructor(private readonly socket: WebSocket) {}

  get isLive(): boolean {
    return !this.silenced;
  }

  send(event: ServerEvent): void {
    if (!this.silenced) this.socket.send(JSON.stringify({ ...event, event_id: newId('event') }));
  }

  /** Returns a function that calls it off. */
  after(delayMs: number, action: () => void): () => void {
    if (this.silenced) return () => undefined;
    const cancel = (): void => {
      clearTimeout(timer);
      this.timers.delete(timer);
    };
    const timer = setTimeout(() => {
      cancel();
      action();
    }, delayMs);
    this.timers.add(timer);
    return cancel;
  }

  silence(): void {
    this.silenced = true;
    for (const timer of this.timers) clearTimeout(timer);
    this.timers.clear();
  }
}
