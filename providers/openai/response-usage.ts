import { randomUUID } from 'node:crypto';
import { z } from 'zod';
import type { Usage } from '../../domain/costs/usage.js';
import { findPricedModel } from '../../domain/model-catalogue.js';

const count = z.number().catch(0);
const name = z.string().min(1).optional().catch(undefined);

const billedSchema = z.object({
  id: name,
  model: name,
  usage: z.object({
    input_tokens: count,
    input_tokens_details: z.object({ cached_tokens: count }).catch({ cached_tokens: 0 }),
    output_tokens: count,
  }),
});

/** Null where the server names no usage. Reasoning is inside `output_tokens`. */
export function readUsage(body: unknown, asked: { model: string; baseUrl: string }): Usage | null {
  const response = billedSchema.safeParse(body).data;
  if (!response) return null;
  const { input_tokens, input_tokens_details, output_tokens } = response.usage;
  const cachedText = Math.min(input_tokens_details.cached_tokens, input_tokens);
  // A server may answer under a name of its own for the model that it was asked for.
  const model = response.model && findPricedModel(response.model) ? response.model : asked.model;
  return {
    responseId: response.id ?? `unnamed_${randomUUID()}`,
    provider: providerOf(asked.baseUrl, model),
    model,
    tokens: { textIn: input_tokens - cachedText, cachedText, textOut: output_tokens },
  };
}

/** Behind a proxy, the model's id is all that tells who sends the bill. */
function providerOf(baseUrl: string, model: string): Usage['provider'] {
  const { hostname } = new URL(baseUrl);
  if (/(^|\.)openrouter\.ai$/.test(hostname)) return 'openrouter';
  if (/(^|\.)openai\.com$/.test(hostname)) return 'openai';
  return findPricedModel(model)?.provider ?? 'other';
}
