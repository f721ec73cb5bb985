import { z } from 'zod';
import type { Usage } from '../../domain/costs/usage.js';

type Billed = Pick<Usage, 'tokens' | 'audioSeconds'>;

const byDuration = z
  .object({ type: z.literal('duration'), seconds: z.number() })
  .transform(({ seconds }): Billed => ({ audioSeconds: seconds }));

const byTokens = z
  .object({
    type: z.literal('tokens'),
    input_tokens: z.number(),
    output_tokens: z.number(),
    input_token_details: z.object({ text_tokens: z.number().optional() }).nullish(),
  })
  .transform(({ input_tokens, output_tokens, input_token_details }): Billed => {
    const textIn = input_token_details?.text_tokens ?? 0;
    return { tokens: { textIn, audioIn: input_tokens - textIn, textOut: output_tokens } };
  });

const usageSchema = z.union([byDuration, byTokens]);

/** Reads a transcription's `usage`, of a file or of a caller's turn. Null if it is missing or unreadable. */
export function readTranscriptionUsage(usage: unknown): Billed | null {
  return usageSchema.safeParse(usage).data ?? null;
}
