import type { Segment } from '../domain/transcript.js';

export interface TranscriptionRequest {
  /** A WAV file of one or two channels. */
  path: string;
  /** ISO 639-1 codes that callers are likely to speak: a hint, never forced. */
  languages: string[];
  vocabulary: string[];
  signal: AbortSignal;
  /** Called with a share from 0 to 1 as pieces finish. */
  onProgress?: (done: number) => void;
}

export interface TranscriptionResult {
  language: string | null;
  /** In time order. Silence gives none. */
  segments: Segment[];
}

export interface Transcriber {
  /** Names what would transcribe such audio today. With the audio's hash, it is the archive's key. */
  modelFor(audio: { channels: number }): string;
  transcribe(request: TranscriptionRequest): Promise<TranscriptionResult>;
  close(): Promise<void>;
}
