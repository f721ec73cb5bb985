import { once } from 'node:events';
import type { IncomingMessage } from 'node:http';
import type { Duplex } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { WebSocketServer, type WebSocket } from 'ws';
import { Refusal } from '../../domain/errors.js';
import type { RingbackEvent } from '../../domain/events.js';
import { isAllowed, type Actor } from '../../domain/permissions.js';
import type { Dependencies } from '../../services/dependencies.js';
import { EventFeed } from '../../services/events/feed.js';
import { EVENT_PERMISSIONS, visiblePart } from '../../services/events/visibility.js';
import { refuseUpgrade } from '../../services/refuse-upgrade.js';
import { findLapses } from '../../services/sign-in/lapses.js';
import { authenticateRequest, type CredentialDependencies } from '../credentials.js';
import { failureOf } from '../errors.js';

const PATH = /^\/api\/realtime\/?(\?|$)/;
const MAX_FRAME_BYTES = 1024;
const GOODBYE_MS = 1000;

const CLOSE_CODES = { stopping: 1001, eventsLost: 1013, ended: 4401, changed: 4403 } as const;

const DEFAULT_LIMITS = {
  /** How often peers are pinged, and credentials and the feed are checked. */
  checkEveryMs: 5000,
  mostUnansweredPings: 6,
  mostUnreadBytes: 1024 * 1024,
  mostSocketsPerKey: 100,
};
export type SocketLimits = typeof DEFAULT_LIMITS;

interface Subscriber {
  socket: WebSocket;
  actor: Actor;
  unansweredPings: number;
}

/** `GET /api/realtime`. A socket that is open has missed no event since it opened. */
export class EventSockets {
  private readonly server = new WebSocketServer({ noServer: true, maxPayload: MAX_FRAME_BYTES });
  private readonly byOrganization = new Map<string, Set<Subscriber>>();
  private readonly limits: SocketLimits;
  private readonly feed: EventFeed;
  private readonly ticker: NodeJS.Timeout;
  private isClosed = false;

  constructor(
    private readonly deps: CredentialDependencies & Pick<Dependencies, 'pool' | 'log'>,
    limits: Partial<SocketLimits> = {},
  ) {
    this.limits = { ...DEFAULT_LIMITS, ...limits };
    this.feed = new EventFeed(deps, {
      onEvent: (organizationId, event) => this.deliver(organizationId, event),
      onLost: () => this.closeAll(CLOSE_CODES.eventsLost, 'Events may have been missed'),
    });
    this.ticker = setInterval(() => this.tick(), this.limits.checkEveryMs);
  }

  /** Returns false when the request is for another socket. */
  upgrade(request: IncomingMessage, socket: Duplex, head: Buffer): boolean {
    if (!PATH.test(request.url ?? '')) return false;
    this.accept(request, socket, head).catch((error: unknown) => {
      const { status, code, message } = failureOf(error);
      if (status >= 500) this.deps.log.warn({ err: error }, 'An event socket was refused');
      refuseUpgrade(socket, status, code, message);
    });
    return true;
  }

  async close(): Promise<void> {
    this.isClosed = true;
    clearInterval(this.ticker);
    this.closeAll(CLOSE_CODES.stopping, 'This process is stopping');
    const goodbyes = Promise.allSettled([...this.server.clients].map((ws) => once(ws, 'close')));
    await Promise.race([goodbyes, sleep(GOODBYE_MS, undefined, { ref: false })]);
    for (const socket of this.server.clients) socket.terminate();
    await this.feed.close();
  }

  private async accept(request: IncomingMessage, socket: Duplex, head: Buffer): Promise<void> {
    const actor = await authenticateRequest(this.deps, request);
    if (!EVENT_PERMISSIONS.some((permission) => isAllowed(actor, permission))) {
      const message = `This needs one of the permissions ${EVENT_PERMISSIONS.join(', ')}`;
      throw new Refusal('forbidden', 'forbidden', message);
    }
    if (!this.isClosed) await this.feed.listen();

    // Nothing is awaited from here on, so no event or loss can come between check and upgrade.
    if (this.isClosed || !this.feed.isListening) {
      throw new Refusal('unavailable', 'unavailable', 'Events cannot be served now; try again');
    }
    const peers = this.byOrganization.get(actor.organizationId) ?? [];
    const { mostSocketsPerKey } = this.limits;
    if ([...peers].filter((peer) => peer.actor.id === actor.id).length >= mostSocketsPerKey) {
      const message = `One ${actor.sessionId ? 'member' : 'key'} may hold at most ${mostSocketsPerKey} sockets`;
      throw new Refusal('rate_limited', 'rate_limited', message);
    }
    this.server.handleUpgrade(request, socket, head, (webSocket) =>
      this.subscribe({ socket: webSocket, actor, unansweredPings: 0 }),
    );
  }

  private subscribe(subscriber: Subscriber): void {
    const { socket, actor } = subscriber;
    const peers = this.byOrganization.get(actor.organizationId) ?? new Set();
    this.byOrganization.set(actor.organizationId, peers.add(subscriber));
    socket.on('pong', () => (subscriber.unansweredPings = 0));
    socket.on('error', () => socket.terminate());
    socket.on('close', () => {
      peers.delete(subscriber);
      if (peers.size === 0) this.byOrganization.delete(actor.organizationId);
    });
  }

  private deliver(organizationId: string, event: RingbackEvent): void {
    for (const { socket, actor } of this.byOrganization.get(organizationId) ?? []) {
      const visible = visiblePart(event, actor);
      if (!visible || socket.readyState !== socket.OPEN) continue;
      // A closing frame would only queue behind what the peer is not reading.
      if (socket.bufferedAmount > this.limits.mostUnreadBytes) socket.terminate();
      else socket.send(JSON.stringify(visible));
    }
  }

  private tick(): void {
    const subscribers = [...this.byOrganization.values()].flatMap((peers) => [...peers]);
    if (subscribers.length === 0) return;
    for (const subscriber of subscribers) {
      if (subscriber.unansweredPings++ < this.limits.mostUnansweredPings) subscriber.socket.ping();
      else subscriber.socket.terminate();
    }
    void this.feed.check();
    this.dropLapsed(subscribers).catch((error: unknown) => {
      this.deps.log.warn({ err: error }, "The event sockets' credentials could not be checked");
    });
  }

  private async dropLapsed(subscribers: Subscriber[]): Promise<void> {
    const lapses = await findLapses(
      this.deps.db,
      subscribers.map(({ actor }) => actor),
    );
    for (const { socket, actor } of subscribers) {
      const lapse = lapses.get(actor);
      if (lapse) socket.close(CLOSE_CODES[lapse.kind], lapse.reason);
    }
  }

  private closeAll(code: number, reason: string): void {
    for (const socket of this.server.clients) socket.close(code, reason);
  }
}
