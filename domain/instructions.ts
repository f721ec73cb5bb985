import { z } from 'zod';
import { MAX_PROMPT_CHARACTERS, proseSchema } from './text.js';

const MAX_REQUEST_CHARACTERS = 10_000;

export const EDIT_ACTIONS = [
  'Improve',
  'MakeConcise',
  'ImproveTone',
  'AddExamples',
  'Fix',
  'StrengthenSafety',
  'AddPersonality',
  'EnhanceWithOrgData',
] as const;
export type EditAction = (typeof EDIT_ACTIONS)[number];

const current_instructions = proseSchema(MAX_PROMPT_CHARACTERS);

export const generateRequestSchema = z.strictObject({
  user_description: proseSchema(MAX_REQUEST_CHARACTERS).describe('What the agent is for'),
});

export const editRequestSchema = z.strictObject({
  current_instructions,
  action: z.enum(EDIT_ACTIONS, `Must be one of ${EDIT_ACTIONS.join(', ')}`),
});

export const customEditRequestSchema = z.strictObject({
  current_instructions,
  edit_instruction: proseSchema(MAX_REQUEST_CHARACTERS).describe('The change to make'),
});

export const instructionsSchema = z.object({ instructions: z.string() });
export type Instructions = z.output<typeof instructionsSchema>;
