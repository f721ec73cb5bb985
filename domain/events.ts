import type { CallStatus } from './call-status.js';
import type { CallDirection, TurnRole } from './call.js';

interface AboutCall {
  call_id: string;
  contact_id: string | null;
}

export interface EventPayloads {
  'call.started': AboutCall & { agent_id: string | null; direction: CallDirection };
  'call.turn': AboutCall & { role: TurnRole; text: string; cut_off: boolean };
  'call.ended': AboutCall & { status: CallStatus; duration_seconds: number };
  'call.processed': AboutCall & { processing_status: 'done' | 'failed' };
}

export type RingbackEvent = {
  [Type in keyof EventPayloads]: { event_type: Type; payload: EventPayloads[Type] };
}[keyof EventPayloads];
