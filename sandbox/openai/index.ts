import type { IncomingMessage } from 'node:http';
import type { Duplex } from 'node:stream';
import { Router } from 'express';
import { RealtimeServer } from './realtime/realtime-server.js';

export type { SessionRecord } from './realtime/session-record.js';
export type { SessionFault, SessionScript } from './realtime/session-script.js';

export interface OpenAiSandbox {
  router: Router;
  upgrade(request: IncomingMessage, socket: Duplex, head: Buffer): boolean;
  close(): Promise<void>;
  realtime: RealtimeServer;
}

export function createOpenAiSandbox(): OpenAiSandbox {
  const realtime = new RealtimeServer(() => new Date());
  return {
    router: Router(),
    upgrade: (request, socket, head) => realtime.upgrade(request, socket, head),
    close: () => Promise.resolve(realtime.close()),
    realtime,
  };
}
