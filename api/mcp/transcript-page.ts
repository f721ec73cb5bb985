import { z } from 'zod';
import type { SpokenSegment } from '../../domain/recording.js';
import { timedLine } from '../../domain/search/moments.js';
import { MAX_TRANSCRIPT_CHARACTERS } from './limits.js';

export const fromLineSchema = z
  .int()
  .min(0)
  .default(0)
  .describe("To read on in a long transcript: the last result's next_line");

export interface TranscriptPage {
  transcript: string;
  /** Null at the end. */
  next_line: number | null;
}

/** As many timed lines as a model's context can spare. */
export function transcriptPage(segments: SpokenSegment[], fromLine: number): TranscriptPage {
  const lines: string[] = [];
  let room = MAX_TRANSCRIPT_CHARACTERS;
  for (const segment of segments.slice(fromLine)) {
    const line = timedLine(segment);
    room -= line.length + 1;
    if (room < 0 && lines.length > 0) break;
    lines.push(line);
  }
  const next = fromLine + lines.length;
  return { transcript: lines.join('\n'), next_line: next < segments.length ? next : null };
}
