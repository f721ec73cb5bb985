import { z } from 'zod';

const QUOTED_LINES = 5;

export const recordingNotesInputSchema = z.object({
  notes_so_far: z.string(),
  transcript: z.array(z.string()),
});

/** Lists the first lines of each part, whatever the style. */
export function listOpeningLines({
  notes_so_far,
  transcript,
}: z.infer<typeof recordingNotesInputSchema>): { markdown: string } {
  const bullets = transcript.slice(0, QUOTED_LINES).map((line) => `- ${line}`);
  return { markdown: [notes_so_far || '[sandbox] Opening lines:\n', ...bullets].join('\n') };
}

export const translationInputSchema = z.object({
  lines: z.array(z.object({ id: z.int(), text: z.string() })),
});

/** Marks each line, and translates nothing. */
export function markLines({ lines }: z.infer<typeof translationInputSchema>): {
  lines: { id: number; english: string }[];
} {
  return { lines: lines.map(({ id, text }) => ({ id, english: `[sandbox] ${text}` })) };
}
