import type { RealtimeResponseUsage } from 'openai/resources/realtime/realtime';
import { countTokens } from '../models.js';
import type { RecordedItem } from './session-record.js';

export interface Tokens {
  text: number;
  audio: number;
}

const CACHE_BLOCK_TOKENS = 64;

export function tokensOf(items: RecordedItem[], instructions = ''): Tokens {
  const tokens = { text: countTokens(instructions), audio: 0 };
  for (const { kind, text, audioMs } of items) {
    tokens.audio += Math.ceil(audioMs / (kind === 'user' ? 100 : 50));
    if (kind !== 'user' || audioMs === 0) tokens.text += countTokens(text);
  }
  return tokens;
}

/** The whole conversation is input each time; what the previous response read counts as cached. */
export function usageOf(
  input: Tokens,
  previousInput: Tokens,
  output: Tokens,
): RealtimeResponseUsage {
  const cached = (kind: keyof Tokens): number =>
    Math.floor(Math.min(input[kind], previousInput[kind]) / CACHE_BLOCK_TOKENS) *
    CACHE_BLOCK_TOKENS;
  return {
    total_tokens: input.text + input.audio + output.text + output.audio,
    input_tokens: input.text + input.audio,
    output_tokens: output.text + output.audio,
    input_token_details: {
      text_tokens: input.text,
      audio_tokens: input.audio,
      image_tokens: 0,
      cached_tokens: cached('text') + cached('audio'),
      cached_tokens_details: {
        text_tokens: cached('text'),
        audio_tokens: cached('audio'),
        image_tokens: 0,
      },
    },
    output_token_details: { text_tokens: output.text, audio_tokens: output.audio },
  };
}
