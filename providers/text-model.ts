import type { z } from 'zod';
import type { OnUsage } from '../domain/costs/usage.js';

/** A question for the text model, with the shape that its answer must have. */
export interface StructuredPrompt<Answer> {
  name: string;
  instructions: string;
  schema: z.ZodType<Answer>;
}

export interface ToolCall {
  id: string;
  name: string;
  /** As the model wrote them, which need not be JSON. */
  arguments: string;
}

/** What has gone before in a conversation with tools. */
export type ToolExchange = { call: ToolCall; result: string } | { reminder: string };

export interface ToolPrompt {
  instructions: string;
  data: object;
  tools: { name: string; description: string; parameters: z.ZodObject }[];
  exchanges: ToolExchange[];
}

/** `onUsage` hears of each billed answer before it is judged. `metered` supplies it. */
export interface TextModel {
  /** The tools that the model wants called next. */
  chooseTools(prompt: ToolPrompt, signal: AbortSignal, onUsage?: OnUsage): Promise<ToolCall[]>;
  /** `data` goes in as JSON, apart from the instructions, so that people's words stay data. */
  structured<Answer>(
    prompt: StructuredPrompt<Answer>,
    data: object,
    signal: AbortSignal,
    onUsage?: OnUsage,
  ): Promise<Answer>;
}
