import type { Duplex } from 'node:stream';
import { WebSocket } from 'ws';
import type { PhoneAudio } from '../providers/realtime-model.js';
import { clearFrame, markFrame, mediaFrame } from './stream-codec.js';

/** 120 s of audio in base64. */
const MAX_UNSENT_BYTES = 1_280_000;
const MAX_CLOSE_REASON_LENGTH = 120;
const CLOSE_GRACE_MS = 2000;

export interface Speaker {
  play(audio: PhoneAudio): void;
  mark(name: string): void;
  clear(): void;
}

/** Our side of one Media Stream. */
export class PhoneLine implements Speaker {
  constructor(
    private readonly socket: WebSocket,
    /** The connection under the socket. */
    private readonly wire: Pick<Duplex, 'cork' | 'uncork' | 'writableCorked'>,
    private readonly streamSid: string,
  ) {}

  get isOpen(): boolean {
    return this.socket.readyState === WebSocket.OPEN;
  }

  play(audio: PhoneAudio): void {
    this.send(mediaFrame(this.streamSid, audio));
  }

  mark(name: string): void {
    this.send(markFrame(this.streamSid, name));
  }

  clear(): void {
    this.send(clearFrame(this.streamSid));
  }

  close(): void {
    closeSocket(this.socket, 1000, '');
  }

  private send(frame: string): void {
    if (!this.isOpen) return;
    // Audio this far behind will never be part of the conversation.
    if (this.socket.bufferedAmount > MAX_UNSENT_BYTES) return this.socket.terminate();
    // Audio and its mark go out in one write, before the event loop turns to anything else.
    if (this.wire.writableCorked === 0) {
      this.wire.cork();
      process.nextTick(() => this.wire.uncork());
    }
    this.socket.send(frame);
  }
}

export function closeSocket(socket: WebSocket, code: number, reason: string): void {
  if (socket.readyState !== WebSocket.OPEN) return;
  const force = setTimeout(() => socket.terminate(), CLOSE_GRACE_MS).unref();
  socket.once('close', () => clearTimeout(force));
  socket.close(code, reason.replace(/[^ -~]/g, '?').slice(0, MAX_CLOSE_REASON_LENGTH));
}
