import type { Duplex } from 'node:stream';
import { WebSocket } from 'ws';
import { ProviderError, type ProviderFailure } from './provider-error.js';
import { clientFrame, tapFrames } from './socket-frames.js';
import { DEFAULT_STALL_MS, StallWatch, type StallSigns } from './stall-watch.js';

/** Ten seconds of the caller's audio in its bulkiest wire form. */
const MAX_UNSENT_BYTES = 450_000;
const CLOSE_GRACE_MS = 1000;

export interface SessionOptions {
  /** How long the model may keep us waiting before its session fails as `stalled`. */
  stallMs?: number;
}

export interface ModelEndpoint extends SessionOptions {
  provider: ProviderFailure['provider'];
  url: string;
  headers?: Record<string, string>;
  /** Kept out of every error, whatever the provider echoes. */
  apiKey: string;
}

export interface ModelSocketHandlers extends Omit<StallSigns, 'onStall'> {
  onOpen(): void;
  /** Is offered most text frames first, a character to a byte, and says whether it took one. */
  takeFrame?(text: string): boolean;
  onMessage(data: Buffer): void;
  onClose(code: number, reason: string): void;
  onFailure(error: ProviderError): void;
}

/** A realtime provider's WebSocket. Once it has failed or been closed, it calls nothing more. */
export class ModelSocket {
  private readonly socket: WebSocket;
  private readonly watch: StallWatch;
  private readonly timers = new Set<NodeJS.Timeout>();
  /** The connection under the socket, once it is open. */
  private wire: Duplex | undefined;
  private over = false;

  constructor(
    private readonly endpoint: ModelEndpoint,
    private readonly handlers: ModelSocketHandlers,
  ) {
    const { url, headers, stallMs = DEFAULT_STALL_MS } = endpoint;
    this.socket = new WebSocket(url, { headers, perMessageDeflate: false });
    this.watch = new StallWatch(stallMs, {
      ...handlers,
      onStall: (what) => this.fail(what, { retryable: true, code: 'stalled' }),
    });
    this.socket.on('upgrade', ({ socket: wire }) => {
      this.wire = wire;
      if (!handlers.takeFrame) return;
      tapFrames(wire, 'server', (text) => {
        this.watch.heard();
        return !this.over && handlers.takeFrame?.(text) === true;
      });
    });
    this.socket.on('open', () => !this.over && handlers.onOpen());
    this.socket.on('message', (data: Buffer) => {
      this.watch.heard();
      if (!this.over) handlers.onMessage(data);
    });
    this.socket.on('pong', () => this.watch.heard());
    this.socket.on('close', (code, reason) => !this.over && handlers.onClose(code, String(reason)));
    this.socket.on('error', (error: NodeJS.ErrnoException) => {
      this.fail(`cannot be reached: ${error.message || error.code}`, { retryable: true });
    });
    this.socket.on('unexpected-response', (_request, { statusCode: status = 0 }) => {
      this.fail(`refused the connection with HTTP ${status}`, { retryable: status >= 500, status });
    });
  }

  send(text: string): void {
    if (this.socket.readyState !== WebSocket.OPEN) return;
    if (this.socket.bufferedAmount > MAX_UNSENT_BYTES) {
      this.fail('has stopped reading', { retryable: true, code: 'stalled' });
    } else {
      this.socket.send(text);
    }
  }

  /** As `send`, at less cost, for text that is known to be ASCII. */
  sendAscii(text: string): void {
    const { wire } = this;
    const isFlowing = wire?.writableLength === 0 && this.socket.readyState === WebSocket.OPEN;
    const frame = isFlowing && clientFrame(text);
    if (frame) wire.write(frame);
    else this.send(text);
  }

  ping(): void {
    if (this.socket.readyState === WebSocket.OPEN) this.socket.ping();
  }

  /** The model has done some of what it owes. */
  progressed(): void {
    this.watch.progressed();
  }

  /** Runs the action later, unless the socket is over by then. */
  after(delayMs: number, action: () => void): void {
    if (this.over) return;
    const timer = setTimeout(() => {
      this.timers.delete(timer);
      action();
    }, delayMs);
    this.timers.add(timer.unref());
  }

  fail(what: string, failure: Omit<ProviderFailure, 'provider'>): void {
    if (this.over) return;
    this.close();
    const { provider, apiKey } = this.endpoint;
    const cause = what.replace(/([?&]key=)[^\s&]+/g, '$1…').replaceAll(apiKey, '…');
    const message = `The ${provider} realtime model ${cause}`;
    this.handlers.onFailure(new ProviderError(message, { provider, ...failure }));
  }

  close(): void {
    if (this.over) return;
    this.over = true;
    this.watch.stop();
    for (const timer of this.timers) clearTimeout(timer);
    if (this.socket.readyState === WebSocket.CLOSED) return;
    const force = setTimeout(() => this.socket.terminate(), CLOSE_GRACE_MS).unref();
    this.socket.once('close', () => clearTimeout(force));
    this.socket.close(1000);
  }
}
