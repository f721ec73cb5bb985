import type { RealtimeServerEvent } from 'openai/resources/realtime/realtime';
import type { WebSocket } from 'ws';
import { Timers } from '../../speech/timers.js';
import { newId } from '../ids.js';

type WithoutId<Event> = Event extends unknown ? Omit<Event, 'event_id'> : never;
export type ServerEvent = WithoutId<RealtimeServerEvent>;

/** A session's way out. */
export class Wire extends Timers {
  constructor(private readonly socket: WebSocket) {
    super();
  }

  send(event: ServerEvent): void {
    if (this.isLive) this.socket.send(JSON.stringify({ ...event, event_id: newId('event') }));
  }
}
