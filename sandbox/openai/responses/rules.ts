import { z } from 'zod';
import { type ApiError, invalid } from '../api-error.js';
import { builderInputSchema, writeInstructions } from './agent-instructions.js';
import { callNotesInputSchema, takeCallNotes } from './call-notes.js';
import { knowledgeInputSchema, quoteKnowledge } from './knowledge-answer.js';
import { nextStep } from './planner.js';
import { briefingSchema, exchangesIn, offersPlannerTools } from './planner-turn.js';
import {
  listOpeningLines,
  markLines,
  recordingNotesInputSchema,
  translationInputSchema,
} from './recordings.js';
import { inputText, type ResponsesRequest } from './request.js';
import { identifySpeakers, speakerInputSchema } from './speaker-identification.js';
import { judgeStartCondition, startConditionInputSchema } from './start-condition.js';

export const modelOutputSchema = z.strictObject({
  json: z.unknown().optional(),
  /** Sent as it is, whether or not the request asked for JSON. */
  text: z.string().optional(),
  refusal: z.string().optional(),
  toolCalls: z
    .array(
      z.strictObject({
        tool: z.string(),
        arguments: z.union([z.string(), z.record(z.string(), z.unknown())]).optional(),
      }),
    )
    .optional(),
});

export type ModelOutput = z.infer<typeof modelOutputSchema>;
type Rule = (request: ResponsesRequest) => ModelOutput;

/** The sandbox's text model: one rule for each format. */
const RULES = new Map<string, Rule>([
  ['speaker_identification', jsonRule(speakerInputSchema, identifySpeakers)],
  ['call_notes', jsonRule(callNotesInputSchema, takeCallNotes)],
  ['start_condition', jsonRule(startConditionInputSchema, judgeStartCondition)],
  ['knowledge_answer', jsonRule(knowledgeInputSchema, quoteKnowledge)],
  ['recording_notes', jsonRule(recordingNotesInputSchema, listOpeningLines)],
  ['translation', jsonRule(translationInputSchema, markLines)],
  ['planner', plannerRule],
  ['agent_instructions', jsonRule(builderInputSchema, writeInstructions)],
  ['text', (request) => ({ text: `[sandbox] ${inputText(request).slice(0, 200)}` })],
]);

/** The `text.format.name`. Without one it is `planner` if the planner's tools are offered, else `text`. */
export function formatName(request: ResponsesRequest): string {
  const format = request.text?.format;
  if (format?.type === 'json_schema') return format.name;
  return offersPlannerTools(request) ? 'planner' : 'text';
}

export function applyRule(request: ResponsesRequest): ModelOutput {
  const name = formatName(request);
  const output = RULES.get(name)?.(request);
  if (!output) throw beyondRules(`has no rule for the format '${name}'; script its output`);
  const format = request.text?.format;
  if (format?.type === 'json_schema') {
    // The real service never strays from a strict schema, so neither may a rule.
    const { error } = z.fromJSONSchema(format.schema).safeParse(output.json);
    if (error) throw beyondRules(`cannot fill this '${name}' schema: ${z.prettifyError(error)}`);
  }
  return output;
}

function jsonRule<Input>(schema: z.ZodType<Input>, answer: (input: Input) => unknown): Rule {
  return (request) => ({ json: answer(readInput(request, schema)) });
}

function plannerRule(request: ResponsesRequest): ModelOutput {
  const { input, instructions, tools = [] } = request;
  const opening = { ...request, input: typeof input === 'string' ? input : input.slice(0, 1) };
  const step = nextStep({
    instructions: instructions ?? '',
    tools: tools.map(({ name }) => name),
    briefing: readInput(opening, briefingSchema),
    exchanges: exchangesIn(request),
  });
  return { toolCalls: [step] };
}

function readInput<Input>(request: ResponsesRequest, schema: z.ZodType<Input>): Input {
  let json: unknown;
  try {
    json = JSON.parse(inputText(request));
  } catch {
    throw beyondRules(`needs the input of '${formatName(request)}' as one JSON text`);
  }
  const input = schema.safeParse(json);
  if (input.success) return input.data;
  throw beyondRules(
    `cannot read the input of '${formatName(request)}': ${z.prettifyError(input.error)}`,
  );
}

function beyondRules(reason: string): ApiError {
  return invalid('sandbox_rule_mismatch', `The sandbox's text model ${reason.slice(0, 1000)}`);
}
