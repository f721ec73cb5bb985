import type { IncomingMessage } from 'node:http';
import type { Duplex } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { WebSocketServer } from 'ws';
import { z } from 'zod';
import { STREAM_PATH, streamUrl } from '../domain/twilio-urls.js';
import { isSignedUpgrade } from '../providers/twilio/signature.js';
import { accountForLiveCall } from '../services/organizations/twilio-account.js';
import { refuseUpgrade } from '../services/refuse-upgrade.js';
import type { GatewayDependencies } from './dependencies.js';
import { MediaStream } from './media-stream.js';
import { UsedTickets } from './used-tickets.js';

const MAX_FRAME_BYTES = 64 * 1024;
const TICK_MS = 250;
const LAST_WRITES_MS = 10_000;

/** Takes Twilio's Media Streams and holds them until they end. */
export class Gateway {
  private readonly sockets = new WebSocketServer({
    noServer: true,
    clientTracking: false,
    // Each frame is matched or parsed whole, and one that is not text fails that.
    skipUTF8Validation: true,
    maxPayload: MAX_FRAME_BYTES,
  });
  private readonly streams = new Set<MediaStream>();
  private readonly ticker = setInterval(() => this.tick(), TICK_MS);
  private readonly usedTickets = new UsedTickets();
  private draining = false;

  constructor(private readonly deps: GatewayDependencies) {
    deps.pulse.takesCalls = true;
  }

  get liveStreams(): number {
    return this.streams.size;
  }

  /** Returns false when the request is not for the gateway. */
  upgrade(request: IncomingMessage, socket: Duplex, head: Buffer): boolean {
    if (!request.url?.startsWith(`${STREAM_PATH}/`)) return false;
    const organizationId = request.url.slice(STREAM_PATH.length + 1).replace(/\/$/, '');
    this.accept(organizationId, request, socket, head).catch((error: unknown) => {
      this.deps.log.error({ err: error }, "A stream's upgrade failed");
      refuseUpgrade(socket, 503, 'unavailable', 'The stream cannot be taken now');
    });
    return true;
  }

  /**
   * Takes no more streams. Live ones get `patienceMs` to end, or to reach a pause at which another
   * gateway takes them, unless it is told to `hurry`.
   */
  async drain(patienceMs: number, hurry: AbortSignal): Promise<void> {
    this.draining = true;
    this.deps.pulse.takesCalls = false;
    const finished = Promise.all([...this.streams].map((stream) => stream.finished));
    const patience = sleep(patienceMs, undefined, { signal: hurry, ref: false });
    await Promise.race([finished, patience.catch(() => undefined)]);
    for (const stream of this.streams) stream.close();
    await Promise.race([finished, sleep(LAST_WRITES_MS, undefined, { ref: false })]);
    clearInterval(this.ticker);
  }

  private async accept(
    organizationId: string,
    request: IncomingMessage,
    socket: Duplex,
    head: Buffer,
  ): Promise<void> {
    const account = z.uuid().safeParse(organizationId).success
      ? await accountForLiveCall(this.deps, organizationId)
      : null;
    const signature = request.headers['x-twilio-signature']?.toString();
    const url = streamUrl(this.deps.publicUrl, organizationId);
    if (!account || !isSignedUpgrade(account.authToken, signature, url)) {
      const message = `X-Twilio-Signature does not match ${url}`;
      this.deps.log.warn('A stream was refused: its signature is wrong');
      return refuseUpgrade(socket, 403, 'invalid_signature', message);
    }
    if (this.draining) return refuseUpgrade(socket, 503, 'unavailable', 'This gateway is stopping');

    this.sockets.handleUpgrade(request, socket, head, (webSocket) => {
      const stream = new MediaStream(
        this.deps,
        this.usedTickets,
        organizationId,
        webSocket,
        socket,
      );
      this.streams.add(stream);
      void stream.finished.finally(() => this.streams.delete(stream));
    });
  }

  private tick(): void {
    const nowMs = performance.now();
    const handsOver = this.draining && this.deps.pulse.othersTakeCalls;
    for (const stream of this.streams) {
      stream.tick(nowMs);
      if (handsOver) stream.handOver();
    }
    this.usedTickets.forgetExpired(nowMs);
  }
}
