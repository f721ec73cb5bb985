import { zodResponsesFunction } from 'openai/helpers/zod';
import type { FunctionTool, ResponseInputItem } from 'openai/resources/responses/responses';
import type { z } from 'zod';
import type { ToolExchange, ToolPrompt } from '../text-model.js';

const declared = new WeakMap<z.ZodObject, FunctionTool>();

export function functionTool(tool: ToolPrompt['tools'][number]): FunctionTool {
  const known = declared.get(tool.parameters) ?? { ...zodResponsesFunction(tool) };
  declared.set(tool.parameters, known);
  return known;
}

/** Calls go back without their item ids: with `store: false` the server has nothing under them. */
export function exchangeItems(exchange: ToolExchange): ResponseInputItem[] {
  if ('reminder' in exchange) return [{ role: 'developer', content: exchange.reminder }];
  const { call, result } = exchange;
  // A name that the model made up may be one that the API refuses to take back.
  const name = call.name.replace(/[^\w-]/g, '_').slice(0, 64) || 'unnamed';
  return [
    { type: 'function_call', call_id: call.id, name, arguments: call.arguments },
    { type: 'function_call_output', call_id: call.id, output: result },
  ];
}
