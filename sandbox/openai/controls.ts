import type { RealtimeServer } from './realtime/realtime-server.js';
import type { ResponsesDesk } from './responses/endpoint.js';
import type { TranscriptionsDesk } from './transcription/endpoint.js';

type DeskControl = 'script' | 'clearScripts' | 'requests' | 'held' | 'release';

/** How tests steer the sandbox in process. `control-client.ts` offers the same over HTTP. */
export interface OpenAiControls {
  realtime: Pick<
    RealtimeServer,
    'script' | 'clearScripts' | 'sessions' | 'session' | 'audio' | 'inject'
  >;
  responses: Pick<ResponsesDesk, DeskControl>;
  transcriptions: Pick<TranscriptionsDesk, DeskControl>;
  /** The day, as YYYY-MM-DD, by which models count as retired. Null means today. */
  setDate(date: string | null): void;
  /** Forgets scripts, requests and closed sessions, and releases what is held. */
  reset(): void;
}
