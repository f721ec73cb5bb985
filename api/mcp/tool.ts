import type { z } from 'zod';
import type { ArchiveClient } from '../client/archive-client.js';
import type { RestClient } from '../client/rest-client.js';

export interface ToolContext {
  api: RestClient;
  archive: ArchiveClient;
}

/** What a call does to the world, so that a client knows when to ask its user first. */
export type Effect = 'reads' | 'imports' | 'deletes' | 'reaches_people';

export interface Tool<Input extends z.ZodObject = z.ZodObject> {
  name: string;
  title: string;
  description: string;
  effect: Effect;
  input: Input;
  run(input: z.output<Input>, context: ToolContext): Promise<object>;
}

export function defineTool<Input extends z.ZodObject>(tool: Tool<Input>): Tool {
  return tool;
}
