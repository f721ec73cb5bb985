import type { z } from 'zod';

/** A question for the text model, with the shape that its answer must have. */
export interface StructuredPrompt<Answer> {
  name: string;
  instructions: string;
  schema: z.ZodType<Answer>;
}

export interface TextModel {
  /** `data` goes in as JSON, apart from the instructions, so that people's words stay data. */
  structured<Answer>(
    prompt: StructuredPrompt<Answer>,
    data: object,
    signal: AbortSignal,
  ): Promise<Answer>;
}
