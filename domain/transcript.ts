import { z } from 'zod';

export const wordSchema = z.object({ start: z.number(), end: z.number(), text: z.string() });
export type Word = z.infer<typeof wordSchema>;

export const segmentSchema = z.object({
  /** Seconds from the start of the recording. */
  start: z.number(),
  end: z.number(),
  /** `A`, `B` and so on; null where the transcriber cannot tell voices apart. */
  speaker: z.string().nullable(),
  text: z.string(),
  /** Only from models that time each word. */
  words: z.array(wordSchema).optional(),
});
export type Segment = z.infer<typeof segmentSchema>;

/** In a recording of two channels, a side's label is its channel's. */
export const CHANNEL_SPEAKERS = ['A', 'B'] as const;
