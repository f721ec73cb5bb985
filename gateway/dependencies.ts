import type { OpenRealtimeSession } from '../providers/realtime-model.js';
import type { Dependencies } from '../services/dependencies.js';

export interface GatewayDependencies extends Dependencies {
  openModel: OpenRealtimeSession;
  /** A call on which nobody has spoken for this long is ended. */
  silenceLimitMs: number;
}
