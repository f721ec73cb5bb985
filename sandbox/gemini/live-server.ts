import { type IncomingMessage, STATUS_CODES } from 'node:http';
import type { Duplex } from 'node:stream';
import { WebSocketServer } from 'ws';
import { SANDBOX_GEMINI_KEY } from '../credentials.js';
import { ScriptQueue } from '../speech/script-queue.js';
import { Handles } from './handles.js';
import { LiveSession } from './session.js';
import type { LiveRecord } from './session-record.js';
import {
  liveFaultSchema,
  liveScriptSchema,
  type LiveFault,
  type LiveScript,
  type ParsedLiveScript,
} from './session-script.js';

/** The official SDK asks for it with two leading slashes. */
const LIVE_PATH =
  /^\/\/?ws\/google\.ai\.generativelanguage\.v1beta\.GenerativeService\.BidiGenerateContent$/;
const KEPT_CLOSED_SESSIONS = 500;

export class LiveServer {
  private readonly sockets = new WebSocketServer({
    noServer: true,
    autoPong: false,
    maxPayload: 16 * 2 ** 20,
  });
  private readonly scripts = new ScriptQueue<ParsedLiveScript>();
  private readonly handles = new Handles();
  private readonly records = new Map<string, LiveRecord>();
  private readonly open = new Map<string, LiveSession>();

  script(script: LiveScript): void {
    this.scripts.add(liveScriptSchema.parse(script));
  }

  clearScripts(): void {
    this.scripts.clear();
  }

  /** Oldest first; with `match`, those whose instructions hold that text. */
  sessions(match = ''): LiveRecord[] {
    return [...this.records.values()].filter(({ instructions }) => instructions.includes(match));
  }

  session(id: string): LiveRecord | undefined {
    return this.records.get(id);
  }

  /** Strikes an open session now, and says whether there was one. */
  inject(id: string, fault: LiveFault): boolean {
    const checked = liveFaultSchema.parse(fault);
    const session = this.open.get(id);
    session?.inject(checked);
    return session !== undefined;
  }

  /** Forgets scripts and closed sessions. */
  reset(): void {
    this.scripts.clear();
    this.forgetClosed(0);
  }

  /** Says whether the upgrade was for the Live API, and so has been dealt with. */
  upgrade(request: IncomingMessage, socket: Duplex, head: Buffer): boolean {
    const [path = '', query] = (request.url ?? '').split('?');
    if (!LIVE_PATH.test(path)) return false;
    socket.on('error', () => socket.destroy());
    const key = new URLSearchParams(query).get('key') ?? request.headers['x-goog-api-key'];
    const script = this.scripts.take(({ match }) => !match);
    if (script?.refuse) {
      const status = `${script.refuse} ${STATUS_CODES[script.refuse] ?? 'Error'}`;
      socket.end(`HTTP/1.1 ${status}\r\nConnection: close\r\n\r\n`, () => socket.destroy());
      return true;
    }
    this.sockets.handleUpgrade(request, socket, head, (ws) => {
      const session = new LiveSession(ws, {
        // A wrong key passes the upgrade, and is refused after the set-up.
        keyIsValid: key === SANDBOX_GEMINI_KEY,
        handles: this.handles,
        script,
        matchScript: (text) => this.scripts.take(({ match }) => !!match && text.includes(match)),
      });
      const { id } = session.record;
      this.records.set(id, session.record);
      this.open.set(id, session);
      ws.on('close', () => {
        this.open.delete(id);
        this.forgetClosed(KEPT_CLOSED_SESSIONS);
      });
    });
    return true;
  }

  close(): void {
    for (const session of this.open.values()) session.inject({ kind: 'drop' });
    this.sockets.close();
  }

  private forgetClosed(kept: number): void {
    for (const id of this.records.keys()) {
      if (this.records.size <= kept + this.open.size) return;
      if (!this.open.has(id)) this.records.delete(id);
    }
  }
}
