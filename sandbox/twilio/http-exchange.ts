import http from 'node:http';
import https from 'node:https';
import { isLoopback } from '../loopback.js';
import type { Method } from './state.js';

const MAX_REPLY_BYTES = 64 * 1024;

export interface HttpRequest {
  url: URL;
  method: Method;
  headers: Record<string, string>;
  body: string;
  connectMs: number;
  readMs: number;
  totalMs: number;
  signal: AbortSignal;
}

export interface HttpReply {
  status: number;
  contentType: string;
  location: string | undefined;
  body: string;
}

/** `ct` and `rt` are the names that a retry policy uses. */
export interface HttpFailure {
  failure: 'ct' | 'rt' | 'partial' | 'too_large';
  message: string;
}

/** One request on a connection of its own, to this machine only. */
export function exchange(request: HttpRequest): Promise<HttpReply | HttpFailure> {
  const { url, method, headers, signal } = request;
  if (!isLoopback(url.hostname) || !['http:', 'https:'].includes(url.protocol)) {
    const message = `${url.host} is unreachable: the sandbox calls loopback HTTP addresses only`;
    return Promise.resolve({ failure: 'ct', message });
  }
  return new Promise((resolve) => {
    let phase: HttpFailure['failure'] = 'ct';
    const transport = url.protocol === 'https:' ? https : http;
    const outgoing = transport.request(url, { method, headers, signal, agent: false });
    const finish = (result: HttpReply | HttpFailure): void => {
      clearTimeout(deadline);
      clearTimeout(idle);
      resolve(result);
      outgoing.destroy();
    };
    const timeOut = (): void => finish({ failure: phase, message: 'Timed out' });
    const fail = (error: NodeJS.ErrnoException): void =>
      finish({ failure: phase, message: error.message || String(error.code) });
    const deadline = setTimeout(timeOut, request.totalMs);
    let idle = setTimeout(timeOut, request.connectMs);

    outgoing.on('error', fail);
    outgoing.on('socket', (socket) =>
      socket.once(transport === https ? 'secureConnect' : 'connect', () => {
        phase = 'rt';
        clearTimeout(idle);
        idle = setTimeout(timeOut, request.readMs);
      }),
    );
    outgoing.on('response', (incoming) => {
      phase = 'partial';
      idle.refresh();
      const chunks: Buffer[] = [];
      let size = 0;
      incoming.on('error', fail);
      incoming.on('data', (chunk: Buffer) => {
        idle.refresh();
        chunks.push(chunk);
        size += chunk.length;
        if (size > MAX_REPLY_BYTES) finish({ failure: 'too_large', message: 'Reply over 64 kB' });
      });
      incoming.on('end', () =>
        finish({
          status: incoming.statusCode ?? 0,
          contentType: incoming.headers['content-type']?.split(';')[0]?.trim().toLowerCase() ?? '',
          location: incoming.headers.location,
          body: Buffer.concat(chunks).toString(),
        }),
      );
    });
    outgoing.end(request.body);
  });
}
