import type {
  ConversationItem,
  RealtimeError,
  RealtimeResponse,
} from 'openai/resources/realtime/realtime';
import { remember, wallClockMs } from '../../speech/records.js';
import type { ClientEvent } from './client-events.js';
import type { SessionConfig } from './session-config.js';

/** `atMs` is the wall-clock arrival, in fractional milliseconds since 1970. A run of appends is one entry. */
export type RecordedEvent = { atMs: number } & (
  | Exclude<ClientEvent, { type: 'input_audio_buffer.append' }>
  | { type: 'input_audio_buffer.append'; count: number; bytes: number }
);

export interface RecordedItem {
  id: string;
  kind: 'system' | 'user' | 'assistant' | 'function_call' | 'function_call_output';
  /** Its text, transcript, arguments or output, as the model's context now holds it. */
  text: string;
  audioMs: number;
  item: ConversationItem;
}

export interface Truncation {
  itemId: string;
  audioEndMs: number;
  /** The item's length before the cut. */
  audioMs: number;
  /** A cut this early leaves the whole transcript in the model's context. */
  beforeResponseDone: boolean;
}

export interface SessionRecord {
  id: string;
  model: string;
  config: SessionConfig;
  openedAtMs: number;
  closedAtMs: number | null;
  events: RecordedEvent[];
  audioBytes: number;
  callerTurns: number;
  items: RecordedItem[];
  /** Finished responses, with their status and usage. */
  responses: RealtimeResponse[];
  truncations: Truncation[];
  errors: RealtimeError[];
}

export function recordEvent(record: SessionRecord, event: ClientEvent): void {
  const atMs = wallClockMs();
  if (event.type !== 'input_audio_buffer.append')
    return remember(record.events, { ...event, atMs });
  const bytes = Buffer.byteLength(event.audio, 'base64');
  const last = record.events.at(-1);
  record.audioBytes += bytes;
  if (last?.type !== event.type)
    return remember(record.events, { type: event.type, count: 1, bytes, atMs });
  last.count++;
  last.bytes += bytes;
}
