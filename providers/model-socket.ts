import { WebSocket } from 'ws';
import { ProviderError, type ProviderFailure } from './provider-error.js';

/** Ten seconds of the caller's audio in its bulkiest wire form. */
const MAX_UNSENT_BYTES = 450_000;
const CLOSE_GRACE_MS = 1000;

export interface ModelSocketHandlers {
  onOpen(): void;
  onMessage(data: Buffer): void;
  onClose(code: number, reason: string): void;
  onFailure(error: ProviderError): void;
}

/** A realtime provider's WebSocket. Once it has failed or been closed, it calls nothing more. */
export class ModelSocket {
  private readonly socket: WebSocket;
  private over = false;

  constructor(
    private readonly provider: ProviderFailure['provider'],
    url: string,
    headers: Record<string, string>,
    private readonly handlers: ModelSocketHandlers,
  ) {
    this.socket = new WebSocket(url, { headers, perMessageDeflate: false });
    this.socket.on('open', () => !this.over && handlers.onOpen());
    this.socket.on('message', (data: Buffer) => !this.over && handlers.onMessage(data));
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

  fail(what: string, failure: Omit<ProviderFailure, 'provider'>): void {
    if (this.over) return;
    this.close();
    const { provider } = this;
    const message = `The ${provider} realtime model ${what}`;
    this.handlers.onFailure(new ProviderError(message, { provider, ...failure }));
  }

  close(): void {
    if (this.over) return;
    this.over = true;
    if (this.socket.readyState === WebSocket.CLOSED) return;
    const force = setTimeout(() => this.socket.terminate(), CLOSE_GRACE_MS).unref();
    this.socket.once('close', () => clearTimeout(force));
    this.socket.close(1000);
  }
}
