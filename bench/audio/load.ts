import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import type { IncomingMessage } from 'node:http';
import type { AddressInfo } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { WebSocket, WebSocketServer } from 'ws';
import { until } from '../stack.js';
import { CYCLE_MS, FRAME_MS, LoadedCall } from './loaded-call.js';
import { GEMINI_VOICE, OPENAI_VOICE } from './model-voices.js';

const SET_UP_WITHIN_MS = 20_000;

/** How to reach one relay as Twilio would. */
export type Dial = (callSid: string) => Promise<{
  url: string;
  headers?: Record<string, string>;
  parameters?: Record<string, string>;
}>;

export function newSid(prefix: string): string {
  return prefix + randomUUID().replaceAll('-', '');
}

/** Calls through a relay, spread evenly over the frame and the cycle as real ones would be. */
export class Load {
  private readonly models = new WebSocketServer({ host: '127.0.0.1', port: 0 });
  private readonly listening = once(this.models, 'listening');
  private readonly slots = Array.from({ length: FRAME_MS }, () => new Set<LoadedCall>());
  private readonly clock = setInterval(() => this.catchUp(), 1);
  private calls: LoadedCall[] = [];
  private delays: number[] | null = null;
  private playedUntilMs = Math.floor(performance.now());

  /** The base URL of both providers' stand-ins. */
  async modelUrl(): Promise<string> {
    await this.listening;
    return `http://127.0.0.1:${(this.models.address() as AddressInfo).port}`;
  }

  /** Adds calls over one cycle, so that their turns do not coincide. */
  async growTo(total: number, dial: Dial): Promise<void> {
    const added = total - this.calls.length;
    const startedAt = performance.now();
    for (let index = 0; index < added; index++) {
      await sleep(Math.max(0, startedAt + (index * CYCLE_MS) / added - performance.now()));
      const call = await this.connect(dial);
      this.slots[this.calls.push(call) % FRAME_MS]?.add(call);
    }
  }

  /** A call that is set up, and not played. They are made one at a time, which pairs their two ends. */
  async connect(dial: Dial): Promise<LoadedCall> {
    const [callSid, streamSid] = [newSid('CA'), newSid('MZ')];
    const { url, headers, parameters: customParameters = {} } = await dial(callSid);
    const signal = AbortSignal.timeout(SET_UP_WITHIN_MS);
    const phone = new WebSocket(url, { headers });
    const paired = new Promise<LoadedCall>((resolve, reject) => {
      phone.on('error', reject);
      signal.addEventListener('abort', () =>
        reject(new Error('The relay opened no model session')),
      );
      this.models.once('connection', (model: WebSocket, request: IncomingMessage) => {
        const voice = request.url?.includes('Bidi') ? GEMINI_VOICE : OPENAI_VOICE;
        resolve(
          new LoadedCall(streamSid, phone, model, voice, (delayMs) => this.delays?.push(delayMs)),
        );
      });
    });
    phone.once('open', () => {
      const start = { streamSid, callSid, customParameters };
      phone.send(JSON.stringify({ event: 'start', sequenceNumber: '1', start, streamSid }));
    });
    const call = await paired;
    await until('the model session', () => call.isReady, {
      everyMs: 1,
      timeoutMs: SET_UP_WITHIN_MS,
    });
    return call;
  }

  /** Every piece of audio's time across the relay, both ways. It fails if a call has broken. */
  async measureDelays(durationMs: number): Promise<number[]> {
    const delays: number[] = [];
    this.delays = delays;
    await sleep(durationMs);
    this.delays = null;
    if (this.calls.some((call) => call.isBroken)) throw new Error('A call broke under the load');
    // Audio that never comes out must count against the relay too.
    return delays.concat(this.calls.map((call) => call.oldestWaitMs).filter((ms) => ms > 0));
  }

  hangUpAll(): void {
    for (const slot of this.slots) slot.clear();
    for (const call of this.calls.splice(0)) call.hangUp();
  }

  async close(): Promise<void> {
    clearInterval(this.clock);
    this.hangUpAll();
    for (const client of this.models.clients) client.terminate();
    await new Promise((closed) => this.models.close(closed));
  }

  private catchUp(): void {
    for (const now = performance.now(); this.playedUntilMs < now; this.playedUntilMs++) {
      for (const call of this.slots[this.playedUntilMs % FRAME_MS] ?? []) call.step();
    }
  }
}
