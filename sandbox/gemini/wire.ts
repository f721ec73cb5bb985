import type { LiveServerMessage } from '@google/genai';
import type { WebSocket } from 'ws';
import type { OnWire } from '../../domain/wire-types.js';
import { Timers } from '../speech/timers.js';

export type ServerMessage = OnWire<Omit<LiveServerMessage, 'text' | 'data'>>;

const LONGEST_REASON_BYTES = 123;

/** What the client did wrong. The service has no error message: it closes the socket. */
export class Refusal extends Error {
  constructor(
    readonly closeCode: number,
    reason: string,
  ) {
    super(reason);
  }
}

export const INVALID_ARGUMENT = 'Request contains an invalid argument.';
export const INVALID_KEY = 'API key not valid. Please pass a valid API key.';

/** A session's way out. */
export class Wire extends Timers {
  constructor(private readonly socket: WebSocket) {
    super();
  }

  /** As on the real service, the JSON travels in a binary frame. */
  send(message: ServerMessage): void {
    if (this.isLive) this.socket.send(Buffer.from(JSON.stringify(message)));
  }

  close(code: number, reason: string): void {
    this.silence();
    this.socket.close(code, reason.replace(/[^ -~]/g, '?').slice(0, LONGEST_REASON_BYTES));
  }
}
