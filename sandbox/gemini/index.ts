import type { LiveServer } from './live-server.js';

export type { LiveItem, LiveRecord } from './session-record.js';
export type { LiveFault, LiveScript } from './session-script.js';

/** How tests steer the sandbox in process. `SandboxClient` offers the same over HTTP. */
export interface GeminiControls {
  live: Pick<LiveServer, 'script' | 'clearScripts' | 'sessions' | 'session' | 'inject'>;
  /** Forgets scripts and closed sessions. */
  reset(): void;
}
