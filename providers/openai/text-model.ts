import { zodTextFormat } from 'openai/helpers/zod';
import type { ResponseCreateParamsNonStreaming } from 'openai/resources/responses/responses';
import { z } from 'zod';
import type { OnUsage } from '../../domain/costs/usage.js';
import { servingModel } from '../../domain/model-catalogue.js';
import { storableText } from '../../domain/storable-text.js';
import { ProviderError } from '../provider-error.js';
import type { StructuredPrompt, TextModel } from '../text-model.js';
import { createOpenAiClient, rethrowOpenAiError, type OpenAiAccess } from './client.js';
import { readResponse, type ResponseOutput } from './response-output.js';
import { readUsage } from './response-usage.js';
import { exchangeItems, functionTool } from './tool-request.js';

/** Servers that do not enforce a schema usually meet it when asked again. */
const TRIES_FOR_A_WELL_FORMED_ANSWER = 2;

export function createTextModel(options: { access: OpenAiAccess; model: string }): TextModel {
  const respond = async (
    request: Omit<ResponseCreateParamsNonStreaming, 'model'>,
    signal: AbortSignal,
    onUsage?: OnUsage,
  ): Promise<ResponseOutput> => {
    // For each request, since a stored key can change at any time.
    const client = createOpenAiClient(options.access);
    const model = servingModel(options.model, new Date()).id;
    const response = await client.responses
      // The SDK leaves a listener on the signal that it is given, and a long call asks many times.
      .create({ ...request, model, store: false }, { signal: AbortSignal.any([signal]) })
      .catch(rethrowOpenAiError);
    const usage = readUsage(response, { model, baseUrl: client.baseURL });
    if (usage) await onUsage?.(usage);
    return readResponse(response);
  };

  return {
    async chooseTools({ instructions, data, tools, exchanges }, signal, onUsage) {
      const briefing = {
        role: 'user',
        content: JSON.stringify(data, withWholeCharacters),
      } as const;
      const input = [briefing, ...exchanges.flatMap(exchangeItems)];
      const request = { instructions, input, tools: tools.map(functionTool) };
      return (await respond({ ...request, tool_choice: 'required' }, signal, onUsage)).toolCalls;
    },

    async structured<Answer>(
      { name, instructions, schema }: StructuredPrompt<Answer>,
      data: object,
      signal: AbortSignal,
      onUsage?: OnUsage,
    ): Promise<Answer> {
      const request = {
        instructions,
        input: JSON.stringify(data, withWholeCharacters),
        text: { format: zodTextFormat(schema, name) },
      };
      for (let attempt = 1; ; attempt++) {
        const { text } = await respond(request, signal, onUsage);
        const answer = jsonText.pipe(schema).safeParse(text);
        if (answer.success) return answer.data;
        if (attempt === TRIES_FOR_A_WELL_FORMED_ANSWER) {
          const cause = answer.error.issues[0];
          const place = cause?.path.length ? ` at ${cause.path.join('.')}` : '';
          throw new ProviderError(
            `The text model's answer is no ${name}${place}: ${cause?.message}`,
            {
              provider: 'openai',
              retryable: false,
              code: 'malformed_answer',
            },
          );
        }
      }
    },
  };
}

/** Text that was cut to a length can end in half a character. */
function withWholeCharacters(_key: string, value: unknown): unknown {
  return typeof value === 'string' ? storableText(value) : value;
}

const jsonText = z.string().transform((text, context): unknown => {
  try {
    return JSON.parse(text, withWholeCharacters);
  } catch {
    // The parser's own message would quote the answer, which is about a person.
    context.addIssue('it is not JSON');
    return z.NEVER;
  }
});
