import { z } from 'zod';
import {
  DEFAULT_MODELS,
  isRetired,
  MODEL_CATALOGUE,
  type CatalogueModel,
} from '../../domain/model-catalogue.js';
import { RECOMMENDED_VOICES, retirementWarning, VOICES } from '../../domain/realtime-config.js';
import { defineRoute } from '../route.js';

const price = z.number().optional();

const modelSchema = z.object({
  id: z.string(),
  provider: z.string(),
  role: z.enum(['realtime', 'text', 'transcription']),
  is_default: z.boolean(),
  priced_only: z.boolean().meta({ description: 'Listed for its prices; no agent can choose it' }),
  prices: z
    .object({
      text_in: price,
      cached_text: price,
      text_out: price,
      audio_in: price,
      cached_audio: price,
      audio_out: price,
      per_minute: price,
    })
    .meta({ description: 'US dollars for a million tokens, apart from `per_minute`' }),
  ends_on: z.iso.date().nullable(),
  successor: z.string().nullable(),
  retired: z.boolean(),
  warning: z.string().nullable(),
});

const voiceSchema = z.object({ id: z.string(), provider: z.string(), recommended: z.boolean() });

export const modelRoutes = [
  defineRoute({
    method: 'get',
    path: '/api/models',
    summary: 'List the model catalogue and the voices',
    permission: 'agents:view',
    response: z.object({ models: z.array(modelSchema), voices: z.array(voiceSchema) }),
    handler: () =>
      Promise.resolve({
        models: MODEL_CATALOGUE.map((model) => presentModel(model, new Date())),
        voices: Object.entries(VOICES).flatMap(([provider, ids]) =>
          ids.map((id) => ({ id, provider, recommended: RECOMMENDED_VOICES.includes(id) })),
        ),
      }),
  }),
];

function presentModel(model: CatalogueModel, now: Date): z.output<typeof modelSchema> {
  const { id, provider, role, prices } = model;
  return {
    id,
    provider,
    role,
    is_default: Object.values<string>(DEFAULT_MODELS).includes(id),
    priced_only: model.pricedOnly ?? false,
    prices: {
      text_in: prices.textIn,
      cached_text: prices.cachedText,
      text_out: prices.textOut,
      audio_in: prices.audioIn,
      cached_audio: prices.cachedAudio,
      audio_out: prices.audioOut,
      per_minute: prices.perMinute,
    },
    ends_on: model.endsOn ?? null,
    successor: model.successor ?? null,
    retired: isRetired(id, now),
    warning: retirementWarning(id, now),
  };
}
