import type { CallEvent } from '../../domain/call-life.js';
import type { CallStatus } from '../../domain/call-status.js';

export function carrierEvent(fields: { CallStatus: CallStatus; CallDuration?: number }): CallEvent {
  return {
    kind: 'carrier_status',
    status: fields.CallStatus,
    durationSeconds: fields.CallDuration ?? null,
    atMs: Date.now(),
  };
}
